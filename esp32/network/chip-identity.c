#include "xsmc.h"
#include "xsHost.h"

#include "esp_mac.h"
#include "esp_random.h"

#define MAC_BYTES 6

void identity_mac(xsMachine *the) {
  esp_efuse_mac_get_default(xsmcSetArrayBuffer(xsResult, NULL, MAC_BYTES));
}

void identity_random(xsMachine *the) {
  int count = xsmcToInteger(xsArg(0));
  esp_fill_random(xsmcSetArrayBuffer(xsResult, NULL, count), count);
}

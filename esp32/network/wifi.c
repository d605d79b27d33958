#include "xsmc.h"

#include "esp_wifi.h"

void wifi_stay_awake(xsMachine *the) { esp_wifi_set_ps(WIFI_PS_NONE); }

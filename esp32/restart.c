// What a restart must not forget, kept in RTC memory: why XS aborted, and one word for the firmware.
#include "xsAll.h"
#include "xs.h"

#include "esp_attr.h"
#include "esp_rom_sys.h"
#include "esp_system.h"
#include "nvs_flash/include/nvs_flash.h"

// RTC memory holds noise after power-on.
#define VALID 0x53775964
// A call needs fewer slots than this.
#define LAST_SLOTS 64
// XS stops 1 KB short of the end of the C stack, but then calls printf, which needs more.
#define REPORT_STACK_BYTES 1536

typedef struct {
  uint32_t valid;
  char abort[32];
  char exception[128];
} Crash;

static RTC_NOINIT_ATTR Crash thisCrash;
static RTC_NOINIT_ATTR uint32_t retained, retainedInverse;
static Crash lastCrash;
static bool askedFor;

extern xsMachine *gThe;

static void copyText(char *to, size_t size, const char *text) {
  size_t length = strnlen(text, size - 1);
  // Half a UTF-8 character would not be a string.
  while (length && (text[length] & 0xC0) == 0x80)
    length--;
  memcpy(to, text, length);
  to[length] = 0;
}

static void record(const char *why) {
  copyText(thisCrash.abort, sizeof(thisCrash.abort), why);
  thisCrash.exception[0] = 0;
  thisCrash.valid = VALID;
}

// XS skips the abort hook when it has no stack to call it with.
static void onShutdown(void) {
  const txMachine *the = gThe;
  if (askedFor || !the || thisCrash.valid == VALID)
    return;
  if (the->stack - the->stackBottom < LAST_SLOTS)
    record(fxAbortString(XS_JAVASCRIPT_STACK_OVERFLOW_EXIT));
  else if ((char *)__builtin_frame_address(0) < the->stackLimit)
    record(fxAbortString(XS_NATIVE_STACK_OVERFLOW_EXIT));
}

// With no memory at all, XS fails to make the hook's arguments and aborts again, until the C stack is gone.
void restart_begin_abort(xsMachine *the) {
  static bool begun;
  if (begun) {
    if (thisCrash.valid != VALID)
      record(fxAbortString(XS_NOT_ENOUGH_MEMORY_EXIT));
    esp_restart();
  }
  begun = true;
}

void restart_abort(xsMachine *the) {
  // The cause comes first, as describing the exception can abort again.
  record(xsToString(xsArg(0)));
  if (xsTypeOf(xsArg(1)) != xsUndefinedType)
    copyText(thisCrash.exception, sizeof(thisCrash.exception), xsToString(xsArg(1)));
  esp_restart();
}

// The SDK aborts before any JavaScript if NVS cannot start, as after other firmware has filled those pages.
// NVS always keeps a page free, so such a partition holds nothing of ours.
static void reclaimForeignFlash(void) {
  esp_err_t error = nvs_flash_init();
  if (error == ESP_ERR_NVS_NO_FREE_PAGES || error == ESP_ERR_NVS_NEW_VERSION_FOUND)
    nvs_flash_erase();
}

__attribute__((constructor)) static void beforeBoot(void) {
  lastCrash = thisCrash;
  thisCrash.valid = 0;
  // The reset button and a short power cut count as power-on, yet leave this memory as it was.
  if (esp_rom_get_reset_reason(0) == RESET_REASON_CHIP_POWER_ON)
    retainedInverse = retained;
  esp_register_shutdown_handler(onShutdown);
  reclaimForeignFlash();
}

void restart_reserve_stack(xsMachine *the) { the->stackLimit += REPORT_STACK_BYTES; }

void restart_last_crash(xsMachine *the) {
  if (lastCrash.valid != VALID || esp_reset_reason() != ESP_RST_SW)
    return;
  xsResult = xsNewObject();
  xsSet(xsResult, xsID("abort"), xsString(lastCrash.abort));
  xsSet(xsResult, xsID("exception"), xsString(lastCrash.exception));
}

void restart_read_retained(xsMachine *the) {
  xsResult = xsUnsigned(retained == ~retainedInverse ? retained : 0);
}

void restart_write_retained(xsMachine *the) {
  retained = xsToUnsigned(xsArg(0));
  retainedInverse = ~retained;
}

void restart_now(xsMachine *the) {
  askedFor = true;
  esp_restart();
}

// What the probe can only learn, or do, in C.
#include "xsAll.h"
#include "xs.h"

#include "esp_heap_caps.h"
#include "soc/gpio_reg.h"

void probe_measure(xsMachine *the) {
  xsCollectGarbage();
  xsResult = xsNewObject();
  xsSet(xsResult, xsID("slots"), xsInteger(the->currentHeapCount));
  xsSet(xsResult, xsID("chunkBytes"), xsInteger(the->currentChunksSize));
  xsSet(xsResult, xsID("freeHeap"), xsInteger(heap_caps_get_free_size(MALLOC_CAP_8BIT)));
  xsSet(xsResult, xsID("freeStack"), xsInteger(uxTaskGetStackHighWaterMark(NULL)));
  xsSet(xsResult, xsID("drivenHigh"), xsUnsigned(REG_READ(GPIO_OUT_REG) & REG_READ(GPIO_ENABLE_REG)));
}

void probe_panic(xsMachine *the) { abort(); }

// Times the marks and spaces from an infrared receiver. The RMT peripheral does it in hardware, so neither
// a long callback nor a flash write disturbs them.
#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"
#include "builtinCommon.h"

#include "driver/gpio.h"
#include "driver/rmt_rx.h"

#define TICKS_PER_SECOND 1000000
// A mark and a space each. NEC needs 34.
#define SYMBOLS 128
#define SHORTEST_PULSE_NS 3000
// Longer than any mark or space within a frame, of which NEC's leader has the longest, 9 ms.
#define END_OF_BURST_NS 12000000

// There is only ever one, and it outlives its object since a message may still be in the machine's queue.
static struct {
  xsMachine *the;
  xsSlot object;
  xsSlot *onReadable;
  int pin;
  rmt_channel_handle_t channel;
  rmt_symbol_word_t symbols[SYMBOLS];
  volatile size_t symbolCount;
  uint16_t burst[2 * SYMBOLS];
  size_t burstLength;
} receiver;

static void mark(xsMachine *the, void *data, xsMarkRoot markRoot) { markRoot(the, receiver.onReadable); }

static const xsHostHooks hooks = {pulse_train_destructor, mark, NULL};

static esp_err_t awaitBurst(void) {
  const rmt_receive_config_t config = {
      .signal_range_min_ns = SHORTEST_PULSE_NS,
      .signal_range_max_ns = END_OF_BURST_NS,
  };
  return rmt_receive(receiver.channel, receiver.symbols, sizeof(receiver.symbols), &config);
}

// A burst starts with a mark, when the line is low. A duration of 0 ends it.
static void keepPulse(unsigned level, unsigned duration) {
  if (duration && level == receiver.burstLength % 2)
    receiver.burst[receiver.burstLength++] = duration;
}

static void deliver(void *machine, void *refcon, uint8_t *message, uint16_t length) {
  if (!receiver.channel)
    return;
  receiver.burstLength = 0;
  for (size_t i = 0; i < receiver.symbolCount && i < SYMBOLS; i++) {
    keepPulse(receiver.symbols[i].level0, receiver.symbols[i].duration0);
    keepPulse(receiver.symbols[i].level1, receiver.symbols[i].duration1);
  }
  receiver.symbolCount = 0;
  awaitBurst();
  if (!receiver.burstLength)
    return;
  // It ends with a mark too.
  if (receiver.burstLength % 2 == 0)
    receiver.burstLength--;
  xsBeginHost(receiver.the);
  xsCallFunction0(xsReference(receiver.onReadable), receiver.object);
  xsEndHost(receiver.the);
}

// This interrupt is not in IRAM, so it waits for a flash write to end, and may call code in flash.
static bool onBurst(rmt_channel_handle_t channel, const rmt_rx_done_event_data_t *event, void *context) {
  receiver.symbolCount = event->num_symbols;
  modMessagePostToMachineFromISR(receiver.the, deliver, NULL);
  return true;
}

void pulse_train_destructor(void *data) {
  if (!data)
    return;
  rmt_disable(receiver.channel);
  rmt_del_channel(receiver.channel);
  receiver.channel = NULL;
  builtinFreePin(receiver.pin);
}

void pulse_train_constructor(xsMachine *the) {
  xsmcVars(1);
  xsmcGet(xsVar(0), xsArg(0), xsID_pin);
  int pin = builtinGetPin(the, &xsVar(0));
  xsSlot *onReadable = builtinGetCallback(the, xsID_onReadable);
  if (!onReadable)
    xsUnknownError("not a function");
  if (receiver.channel || !builtinIsPinFree(pin))
    xsUnknownError("in use");

  const rmt_rx_channel_config_t config = {
      .gpio_num = pin,
      .clk_src = RMT_CLK_SRC_DEFAULT,
      .resolution_hz = TICKS_PER_SECOND,
      .mem_block_symbols = SYMBOLS,
  };
  if (rmt_new_rx_channel(&config, &receiver.channel))
    xsUnknownError("rmt failed");
  receiver.the = the;
  receiver.object = xsThis;
  receiver.onReadable = onReadable;
  receiver.pin = pin;
  receiver.burstLength = 0;
  builtinUsePin(pin);
  // Pins from 34 up have no resistor.
  if (GPIO_IS_VALID_OUTPUT_GPIO(pin))
    gpio_pullup_en(pin);

  const rmt_rx_event_callbacks_t callbacks = {.on_recv_done = onBurst};
  if (rmt_rx_register_event_callbacks(receiver.channel, &callbacks, NULL) || rmt_enable(receiver.channel) ||
      awaitBurst()) {
    pulse_train_destructor(&receiver);
    xsUnknownError("rmt failed");
  }
  xsmcSetHostData(xsThis, &receiver);
  xsSetHostHooks(xsThis, (xsHostHooks *)&hooks);
  xsRemember(receiver.object);
}

void pulse_train_close(xsMachine *the) {
  if (!xsmcGetHostData(xsThis))
    return;
  xsmcGetHostDataValidate(xsThis, (void *)&hooks);
  xsForget(receiver.object);
  xsmcSetHostData(xsThis, NULL);
  xsmcSetHostDestructor(xsThis, NULL);
  pulse_train_destructor(&receiver);
}

void pulse_train_read(xsMachine *the) {
  xsmcGetHostDataValidate(xsThis, (void *)&hooks);
  if (receiver.burstLength)
    xsmcSetArrayBuffer(xsResult, receiver.burst, receiver.burstLength * sizeof(receiver.burst[0]));
  receiver.burstLength = 0;
}

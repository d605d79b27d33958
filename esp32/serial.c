// A buffered UART. The IDF's driver receives from an interrupt in IRAM, which outlasts a flash erase.
// A task for each port moves what it got to the reader's buffer, and notes where bytes are missing.
#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"
#include "builtinCommon.h"
#include "modTimer.h"

#include "driver/gpio.h"
#include "driver/uart.h"
#include "hal/uart_ll.h"
#include "freertos/stream_buffer.h"

// The task cannot run during an erase. These hold 160 ms at 115200 baud, and an erase typically takes 45.
#define DRIVER_BYTES 2048
#define DRIVER_EVENTS 160

#define DEFAULT_BUFFER_BYTES 256
#define IDLE_CHARACTERS 2
#define BITS_PER_CHARACTER 10
#define FIFO_BYTES 128
#define REFILL_AT_BYTES 16
#define MOST_GAPS 8
#define TASK_STACK_BYTES 2560
#define TASK_PRIORITY 10
#define STOP_EVENT UART_EVENT_MAX

typedef struct {
  uint32_t position;
  const char *cause;
} Gap;

typedef struct {
  uart_port_t number;
  int receivePin, transmitPin;
  uint32_t baud, nextBaud;

  xsMachine *the;
  xsSlot object;
  xsSlot *onReadable, *onWritable, *onError;
  modTimer drainTimer;

  TaskHandle_t task;
  QueueHandle_t events, gaps;
  SemaphoreHandle_t stopped;
  StreamBufferHandle_t bytes;
  // Positions in the stream. The task moves the first two, and JavaScript the others.
  uint32_t stored, lastGap, taken, announced;
} Port;

// These outlive a port, since its message may still be in the machine's queue.
static Port *openPorts[UART_NUM_MAX];
static bool posted[UART_NUM_MAX];

static void mark(xsMachine *the, void *data, xsMarkRoot markRoot);
static const xsHostHooks hooks = {serial_destructor, mark, NULL};

static void deliver(void *machine, void *refcon, uint8_t *message, uint16_t length);

static void post(const Port *port) {
  if (!__atomic_exchange_n(&posted[port->number], true, __ATOMIC_SEQ_CST))
    modMessagePostToMachine(port->the, NULL, 0, deliver, (void *)(uintptr_t)port->number);
}

// The task

static void noteGap(Port *port, const char *cause) {
  if (uxQueueMessagesWaiting(port->gaps) && port->lastGap == port->stored)
    return;
  Gap gap = {port->stored, cause};
  port->lastGap = port->stored;
  xQueueSend(port->gaps, &gap, 0);
}

// Takes bytes from the driver, and stores them unless there is a fault to report in their place.
static void move(Port *port, size_t count, const char *fault) {
  uint8_t buffer[FIFO_BYTES];
  int got = uart_read_bytes(port->number, buffer, count < sizeof(buffer) ? count : sizeof(buffer), 0);
  if (got <= 0)
    return;
  // With no room to note another gap, the last one has to grow.
  bool keeps = !fault && uxQueueSpacesAvailable(port->gaps);
  size_t kept = keeps ? xStreamBufferSend(port->bytes, buffer, got, 0) : 0;
  port->stored += kept;
  if (kept < (size_t)got)
    noteGap(port, fault ? fault : "overflow");
}

static const char *lineFault(const uart_event_t *event) {
  return event->type == UART_BREAK ? "break" : event->type == UART_FRAME_ERR ? "framing" : NULL;
}

// The UART does not say which byte was bad, so all that shared the FIFO with it must go. The driver may
// report those bytes just before the fault or just after it.
static const char *takeEvent(Port *port, const uart_event_t *event, const char *faultInFifo) {
  uart_event_t next;
  const char *fault = lineFault(event);
  if (fault) {
    noteGap(port, fault);
    bool waiting = uart_ll_get_rxfifo_len(UART_LL_GET_HW(port->number)) || xQueuePeek(port->events, &next, 0);
    return waiting ? fault : NULL;
  }
  if (event->type == UART_FIFO_OVF)
    noteGap(port, "overflow");
  else if (event->type == UART_DATA || event->type == UART_BUFFER_FULL) {
    if (!faultInFifo && !event->timeout_flag && xQueuePeek(port->events, &next, 0))
      faultInFifo = lineFault(&next);
    move(port, event->size, faultInFifo);
  }
  return NULL;
}

static void receive(void *context) {
  Port *port = context;
  const char *faultInFifo = NULL;
  uart_event_t event;
  while (xQueueReceive(port->events, &event, portMAX_DELAY) && event.type != STOP_EVENT) {
    if (uxQueueSpacesAvailable(port->events) > 1)
      faultInFifo = takeEvent(port, &event, faultInFifo);
    else {
      // The driver may have dropped the event of a fault, so nothing that it holds can be trusted.
      while (event.type != STOP_EVENT && xQueueReceive(port->events, &event, 0)) {
      }
      if (event.type == STOP_EVENT)
        break;
      uart_flush_input(port->number);
      noteGap(port, "overflow");
    }
    post(port);
  }
  xSemaphoreGive(port->stopped);
  vTaskDelete(NULL);
}

// Callbacks

// How many bytes can be read before the next gap, which is given too if it has been reached.
static size_t readable(const Port *port, const char **reached) {
  // In this order, a gap that is noted in between lies beyond the bytes that were counted.
  size_t count = xStreamBufferBytesAvailable(port->bytes);
  Gap gap;
  bool limited = xQueuePeek(port->gaps, &gap, 0) && gap.position - port->taken <= count;
  if (limited)
    count = gap.position - port->taken;
  *reached = limited && !count ? gap.cause : NULL;
  return count;
}

static void call(const Port *port, xsSlot *callback, int count, const char *cause) {
  if (!callback)
    return;
  xsBeginHost(port->the);
  if (cause)
    xsmcSetStringX(xsResult, (char *)cause);
  else
    xsmcSetInteger(xsResult, count);
  xsCallFunction1(xsReference(callback), port->object, xsResult);
  xsEndHost(port->the);
}

static void deliver(void *machine, void *refcon, uint8_t *message, uint16_t length) {
  uintptr_t number = (uintptr_t)refcon;
  __atomic_store_n(&posted[number], false, __ATOMIC_SEQ_CST);
  Port *port = openPorts[number];
  if (!port || !port->bytes)
    return;

  const char *cause;
  size_t count = readable(port, &cause);
  if (cause) {
    Gap passed;
    xQueueReceive(port->gaps, &passed, 0);
    // For what follows the gap.
    port->announced = port->taken;
    post(port);
    call(port, port->onError, 0, cause);
  } else if (count && port->announced != port->taken + count) {
    port->announced = port->taken + count;
    call(port, port->onReadable, count, NULL);
  }
}

static int transmitRoom(const Port *port) { return uart_ll_get_txfifo_len(UART_LL_GET_HW(port->number)); }

static void applyBaud(Port *port, uint32_t baud) {
  port->baud = baud;
  uart_set_baudrate(port->number, baud);
  // About a millisecond's worth, so that pauses on the line are still pauses to the reader.
  int threshold = baud / 9600;
  uart_set_rx_full_threshold(port->number, threshold < 1 ? 1 : threshold > 96 ? 96 : threshold);
}

static void drained(modTimer timer, void *refcon, int refconSize);

static void awaitDrain(Port *port) {
  if (port->drainTimer)
    modTimerRemove(port->drainTimer);
  int characters = FIFO_BYTES - transmitRoom(port) - (port->nextBaud ? -1 : REFILL_AT_BYTES);
  int ms = characters > 0 ? 1 + characters * BITS_PER_CHARACTER * 1000 / port->baud : 0;
  port->drainTimer = modTimerAdd(ms, 0, drained, &port, sizeof(port));
  if (!port->drainTimer)
    fxAbort(port->the, xsNotEnoughMemoryExit);
}

static void drained(modTimer timer, void *refcon, int refconSize) {
  Port *port = *(Port **)refcon;
  port->drainTimer = NULL;
  if (port->nextBaud && uart_ll_is_tx_idle(UART_LL_GET_HW(port->number))) {
    applyBaud(port, port->nextBaud);
    port->nextBaud = 0;
  }
  int room = transmitRoom(port);
  if (port->nextBaud || room < FIFO_BYTES - REFILL_AT_BYTES)
    awaitDrain(port);
  else
    call(port, port->onWritable, room, NULL);
}

// Opening and closing

static void mark(xsMachine *the, void *data, xsMarkRoot markRoot) {
  const Port *port = data;
  xsSlot *callbacks[] = {port->onReadable, port->onWritable, port->onError};
  for (size_t i = 0; i < sizeof(callbacks) / sizeof(callbacks[0]); i++)
    if (callbacks[i])
      markRoot(the, callbacks[i]);
}

void serial_destructor(void *data) {
  Port *port = data;
  if (!port)
    return;
  if (port->task) {
    const uart_event_t stop = {.type = STOP_EVENT};
    xQueueSend(port->events, &stop, portMAX_DELAY);
    xSemaphoreTake(port->stopped, portMAX_DELAY);
  }
  uart_driver_delete(port->number);
  if (port->stopped)
    vSemaphoreDelete(port->stopped);
  if (port->gaps)
    vQueueDelete(port->gaps);
  if (port->bytes)
    vStreamBufferDelete(port->bytes);
  if (port->drainTimer)
    modTimerRemove(port->drainTimer);
  if (port->receivePin != UART_PIN_NO_CHANGE)
    builtinFreePin(port->receivePin);
  builtinFreePin(port->transmitPin);
  openPorts[port->number] = NULL;
  c_free(port);
}

static bool startDriver(Port *port) {
  const uart_config_t config = {
      .baud_rate = port->baud,
      .data_bits = UART_DATA_8_BITS,
      .parity = UART_PARITY_DISABLE,
      .stop_bits = UART_STOP_BITS_1,
      .source_clk = UART_SCLK_DEFAULT,
  };
  bool receives = port->receivePin != UART_PIN_NO_CHANGE;
  // An open line would float, and the IDF no longer sees to that. Pins from 34 up have no resistor.
  if (receives && GPIO_IS_VALID_OUTPUT_GPIO(port->receivePin))
    gpio_pullup_en(port->receivePin);
  if (uart_param_config(port->number, &config) ||
      uart_set_pin(port->number, port->transmitPin, port->receivePin, UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE))
    return false;
  if (!receives)
    return !uart_driver_install(port->number, 2 * FIFO_BYTES, 0, 0, NULL, ESP_INTR_FLAG_IRAM) &&
           !uart_disable_intr_mask(port->number, UART_LL_INTR_MASK);

  if (uart_driver_install(port->number, DRIVER_BYTES, 0, DRIVER_EVENTS, &port->events, ESP_INTR_FLAG_IRAM))
    return false;
  applyBaud(port, port->baud);
  uart_set_rx_timeout(port->number, IDLE_CHARACTERS);
  return !uart_enable_intr_mask(port->number, UART_INTR_FRAM_ERR);
}

static bool startTask(Port *port, int bufferBytes) {
  port->bytes = xStreamBufferCreate(bufferBytes, 1);
  port->gaps = xQueueCreate(MOST_GAPS, sizeof(Gap));
  port->stopped = xSemaphoreCreateBinary();
  // On the interrupt's core, the task never sees half of what one interrupt has to report.
  return port->bytes && port->gaps && port->stopped &&
         xTaskCreatePinnedToCore(receive, "serial", TASK_STACK_BYTES, port, TASK_PRIORITY, &port->task,
                                 xPortGetCoreID()) == pdPASS;
}

static int option(xsMachine *the, xsIdentifier id, int absent) {
  xsSlot value;
  xsmcGet(value, xsArg(0), id);
  return xsmcTypeOf(value) == xsUndefinedType ? absent : xsmcToInteger(value);
}

static uint32_t checkBaud(xsMachine *the, int baud) {
  if (baud <= 0 || baud > SOC_UART_BITRATE_MAX)
    xsRangeError("invalid baud");
  return baud;
}

void serial_constructor(xsMachine *the) {
  const Port wanted = {
      .number = option(the, xsID_port, 0),
      .receivePin = option(the, xsID_receive, UART_PIN_NO_CHANGE),
      .transmitPin = option(the, xsID_transmit, UART_PIN_NO_CHANGE),
      .baud = checkBaud(the, option(the, xsID_baud, 0)),
      .the = the,
      .object = xsThis,
      .onReadable = builtinGetCallback(the, xsID_onReadable),
      .onWritable = builtinGetCallback(the, xsID_onWritable),
      .onError = builtinGetCallback(the, xsID_onError),
  };
  bool receives = wanted.receivePin != UART_PIN_NO_CHANGE;
  int bufferBytes = option(the, xsID_receiveBuffer, DEFAULT_BUFFER_BYTES);
  if ((unsigned)wanted.number >= UART_NUM_MAX)
    xsRangeError("invalid port");
  if (uart_is_driver_installed(wanted.number))
    xsRangeError("port in use");
  if (receives && bufferBytes <= 0)
    xsRangeError("invalid receiveBuffer");
  if (!builtinIsPinFree(wanted.transmitPin) || (receives && !builtinIsPinFree(wanted.receivePin)))
    xsUnknownError("in use");

  Port *port = c_malloc(sizeof(Port));
  if (!port)
    xsRangeError("no memory");
  *port = wanted;
  openPorts[port->number] = port;
  builtinUsePin(port->transmitPin);
  if (receives)
    builtinUsePin(port->receivePin);
  if (!startDriver(port) || (receives && !startTask(port, bufferBytes))) {
    serial_destructor(port);
    xsUnknownError("uart failed");
  }
  xsmcSetHostData(xsThis, port);
  xsSetHostHooks(xsThis, (xsHostHooks *)&hooks);
  xsRemember(port->object);
  awaitDrain(port);
}

// Methods

static Port *thisPort(xsMachine *the) { return xsmcGetHostDataValidate(xsThis, (void *)&hooks); }

void serial_close(xsMachine *the) {
  if (!xsmcGetHostData(xsThis))
    return;
  Port *port = thisPort(the);
  xsForget(port->object);
  xsmcSetHostData(xsThis, NULL);
  xsmcSetHostDestructor(xsThis, NULL);
  serial_destructor(port);
}

void serial_read(xsMachine *the) {
  Port *port = thisPort(the);
  if (!port->bytes)
    return;
  const char *cause;
  int count = readable(port, &cause);
  if (xsmcArgc && xsmcTypeOf(xsArg(0)) != xsUndefinedType && xsmcToInteger(xsArg(0)) < count)
    count = xsmcToInteger(xsArg(0));
  if (count <= 0)
    return;
  port->taken += xStreamBufferReceive(port->bytes, xsmcSetArrayBuffer(xsResult, NULL, count), count, 0);
  readable(port, &cause);
  if (cause)
    post(port);
}

void serial_write(xsMachine *the) {
  Port *port = thisPort(the);
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(0), &bytes, &count);
  if (port->nextBaud || count > (xsUnsignedValue)transmitRoom(port))
    xsUnknownError("output full");
  uart_tx_chars(port->number, bytes, count);
  awaitDrain(port);
}

void serial_set_baud(xsMachine *the) {
  Port *port = thisPort(the);
  port->nextBaud = checkBaud(the, xsmcToInteger(xsArg(0)));
  awaitDrain(port);
}

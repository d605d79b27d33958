// TCP on lwIP's raw API. Its callbacks run with its lock held, and only take note. All else takes that lock.
#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "lwip/tcp.h"
#include "lwip/tcpip.h"

#include <stdbool.h>

#if !LWIP_TCPIP_CORE_LOCKING && !NO_SYS
#error "CONFIG_LWIP_TCPIP_CORE_LOCKING must be on"
#endif

// However small, each unacknowledged segment holds a full one's memory. With this many there is no room.
#define MOST_SEGMENTS 3
#define MOST_UNACCEPTED 16
#define KEEP_ALIVE_PROBES 3

// As in sockets.ts.
enum { READABLE = 1, WRITABLE = 2, ENDED = 4, FAILED = 8 };

typedef struct Socket {
  struct Socket *next;
  // NULL once lwIP has freed it.
  struct tcp_pcb *pcb;
  // Set while it waits to be accepted.
  struct Socket *listener;
  bool listens, connected;
  uint8_t signals, due;
  // Bytes, or for a listener connections.
  uint16_t waiting;
  // A whole window, held only while something is in it. lwIP's own buffers would take far more for small
  // packets.
  uint8_t *inbox;
  ip_addr_t address;
  xsSlot object;
} Socket;

// Oldest first. They share one message, which points at none of them.
static Socket *sockets;
static xsMachine *machine;
static bool posted;

static const xsHostHooks hooks = {socket_destructor, NULL, NULL};

static void deliver(void *context, void *refcon, uint8_t *message, uint16_t length);

// With the lock held

static void note(Socket *socket, uint8_t signals) {
  socket->signals |= signals;
  if (posted || socket->listener)
    return;
  posted = !modMessagePostToMachine(machine, NULL, 0, deliver, NULL);
}

static int roomOf(const Socket *socket) {
  const struct tcp_pcb *pcb = socket->pcb;
  return pcb && socket->connected && tcp_sndqueuelen(pcb) < MOST_SEGMENTS ? tcp_sndbuf(pcb) : 0;
}

static err_t onReceive(void *context, struct tcp_pcb *pcb, struct pbuf *packet, err_t error) {
  Socket *socket = context;
  if (!packet) {
    note(socket, ENDED);
    return ERR_OK;
  }
  if (!socket->inbox)
    socket->inbox = c_malloc(TCP_WND);
  // lwIP offers it again later.
  if (!socket->inbox || packet->tot_len > TCP_WND - socket->waiting)
    return ERR_MEM;
  socket->waiting += pbuf_copy_partial(packet, socket->inbox + socket->waiting, packet->tot_len, 0);
  pbuf_free(packet);
  note(socket, READABLE);
  return ERR_OK;
}

static err_t onSent(void *context, struct tcp_pcb *pcb, u16_t count) {
  note(context, WRITABLE);
  return ERR_OK;
}

static err_t onConnected(void *context, struct tcp_pcb *pcb, err_t error) {
  Socket *socket = context;
  socket->connected = true;
  note(socket, WRITABLE);
  return ERR_OK;
}

static void onError(void *context, err_t error) {
  Socket *socket = context;
  socket->pcb = NULL;
  note(socket, FAILED);
}

static void attach(struct tcp_pcb *pcb, Socket *socket) {
  tcp_arg(pcb, socket);
  tcp_recv(pcb, socket ? onReceive : NULL);
  tcp_sent(pcb, socket ? onSent : NULL);
  tcp_err(pcb, socket ? onError : NULL);
}

static Socket *create(struct tcp_pcb *pcb) {
  Socket *socket = pcb ? c_calloc(1, sizeof(Socket)) : NULL;
  if (!socket)
    return NULL;
  socket->pcb = pcb;
  Socket **last = &sockets;
  while (*last)
    last = &(*last)->next;
  return *last = socket;
}

static Socket *firstUnaccepted(const Socket *listener) {
  Socket *socket = sockets;
  while (socket && socket->listener != listener)
    socket = socket->next;
  return socket;
}

static void destroy(Socket *socket) {
  Socket **link = &sockets;
  while (*link != socket)
    link = &(*link)->next;
  *link = socket->next;

  struct tcp_pcb *pcb = socket->pcb;
  if (pcb && !socket->listens) {
    attach(pcb, NULL);
    // With input unread, lwIP would reset the connection and throw away what it has not sent.
    tcp_recved(pcb, socket->waiting);
  }
  if (pcb && tcp_close(pcb) != ERR_OK)
    tcp_abort(pcb);
  c_free(socket->inbox);
  c_free(socket);
}

static err_t onAccept(void *context, struct tcp_pcb *pcb, err_t error) {
  Socket *listener = context;
  Socket *socket = listener->waiting < MOST_UNACCEPTED ? create(pcb) : NULL;
  // lwIP resets it.
  if (!socket)
    return ERR_MEM;
  socket->listener = listener;
  socket->connected = true;
  socket->signals = WRITABLE;
  socket->address = pcb->remote_ip;
  attach(pcb, socket);
  listener->waiting++;
  note(listener, READABLE);
  return ERR_OK;
}

// Callbacks

// The end, or a failure, is told once all that came before it has been read.
static uint8_t takeDue(Socket *socket) {
  uint8_t held = socket->waiting ? socket->due & (ENDED | FAILED) : 0;
  uint8_t due = socket->due & ~held;
  socket->signals |= held;
  socket->due = 0;
  return due;
}

static void deliver(void *context, void *refcon, uint8_t *message, uint16_t length) {
  LOCK_TCPIP_CORE();
  posted = false;
  for (Socket *socket = sockets; socket; socket = socket->next) {
    if (socket->listener)
      continue;
    socket->due = socket->signals;
    socket->signals = 0;
  }
  for (;;) {
    // From the start each time, as a callback may close any of them.
    Socket *socket = sockets;
    while (socket && !socket->due)
      socket = socket->next;
    if (!socket)
      break;
    int signals = takeDue(socket), waiting = socket->waiting, room = roomOf(socket);
    UNLOCK_TCPIP_CORE();
    xsBeginHost(machine);
    xsCall3(socket->object, xsID_signal, xsInteger(signals), xsInteger(waiting), xsInteger(room));
    xsEndHost(machine);
    LOCK_TCPIP_CORE();
  }
  UNLOCK_TCPIP_CORE();
}

// Opening and closing

static Socket *socketOf(xsMachine *the, xsSlot *object) {
  return xsmcGetHostDataValidate(*object, (void *)&hooks);
}

static void adopt(xsMachine *the, Socket *socket) {
  if (!socket)
    xsRangeError("no socket");
  socket->object = xsThis;
  xsmcSetHostData(xsThis, socket);
  xsSetHostHooks(xsThis, &hooks);
  xsRemember(socket->object);
}

static u16_t portOf(xsMachine *the, xsSlot *value) {
  int port = xsmcToInteger(*value);
  if (port < 0 || port > 0xffff)
    xsRangeError("invalid port");
  return port;
}

void socket_listen(xsMachine *the) {
  u16_t port = portOf(the, &xsArg(0));
  machine = the;
  LOCK_TCPIP_CORE();
  struct tcp_pcb *pcb = tcp_new_ip_type(IPADDR_TYPE_V4), *listening = NULL;
  if (pcb) {
    ip_set_option(pcb, SOF_REUSEADDR);
    listening = tcp_bind(pcb, IP4_ADDR_ANY, port) == ERR_OK ? tcp_listen(pcb) : NULL;
  }
  Socket *socket = create(listening);
  if (socket) {
    socket->listens = true;
    tcp_arg(listening, socket);
    tcp_accept(listening, onAccept);
  } else if (pcb)
    tcp_close(listening ? listening : pcb);
  UNLOCK_TCPIP_CORE();
  adopt(the, socket);
}

void socket_accept(xsMachine *the) {
  Socket *listener = socketOf(the, &xsArg(0));
  LOCK_TCPIP_CORE();
  Socket *socket = firstUnaccepted(listener);
  if (socket) {
    listener->waiting--;
    socket->listener = NULL;
    note(socket, 0);
  }
  UNLOCK_TCPIP_CORE();
  adopt(the, socket);
}

void socket_connect(xsMachine *the) {
  ip_addr_t address;
  if (!ipaddr_aton(xsmcToString(xsArg(0)), &address))
    xsUnknownError("invalid address");
  u16_t port = portOf(the, &xsArg(1));
  machine = the;
  LOCK_TCPIP_CORE();
  struct tcp_pcb *pcb = tcp_new_ip_type(IP_GET_TYPE(&address));
  Socket *socket = create(pcb);
  if (socket) {
    socket->address = address;
    attach(pcb, socket);
    if (tcp_connect(pcb, &address, port, onConnected) != ERR_OK)
      note(socket, FAILED);
  } else if (pcb)
    tcp_close(pcb);
  UNLOCK_TCPIP_CORE();
  adopt(the, socket);
}

void socket_configure(xsMachine *the) {
  const Socket *socket = socketOf(the, &xsThis);
  bool noDelay = xsmcTest(xsArg(0));
  int keepAlive = xsmcToInteger(xsArg(1));
  LOCK_TCPIP_CORE();
  struct tcp_pcb *pcb = socket->pcb;
  if (pcb && noDelay)
    tcp_nagle_disable(pcb);
  if (pcb && keepAlive > 0) {
    ip_set_option(pcb, SOF_KEEPALIVE);
    pcb->keep_idle = keepAlive;
    pcb->keep_intvl = keepAlive / KEEP_ALIVE_PROBES;
    pcb->keep_cnt = KEEP_ALIVE_PROBES;
  }
  UNLOCK_TCPIP_CORE();
}

void socket_destructor(void *data) {
  if (!data)
    return;
  LOCK_TCPIP_CORE();
  for (Socket *unaccepted; (unaccepted = firstUnaccepted(data));)
    destroy(unaccepted);
  destroy(data);
  UNLOCK_TCPIP_CORE();
}

void socket_close(xsMachine *the) {
  if (!xsmcGetHostData(xsThis))
    return;
  Socket *socket = socketOf(the, &xsThis);
  xsForget(socket->object);
  xsmcSetHostData(xsThis, NULL);
  xsmcSetHostDestructor(xsThis, NULL);
  socket_destructor(socket);
}

// Bytes

void socket_read(xsMachine *the) {
  Socket *socket = socketOf(the, &xsThis);
  // It can only grow meanwhile.
  int waiting = socket->waiting;
  if (!waiting)
    return;
  int count = xsmcTypeOf(xsArg(0)) == xsUndefinedType ? waiting : xsmcToInteger(xsArg(0));
  if (count <= 0 || count > waiting)
    xsUnknownError("invalid");
  void *bytes = xsmcSetArrayBuffer(xsResult, NULL, count);

  LOCK_TCPIP_CORE();
  c_memcpy(bytes, socket->inbox, count);
  socket->waiting -= count;
  c_memmove(socket->inbox, socket->inbox + count, socket->waiting);
  if (socket->pcb)
    tcp_recved(socket->pcb, count);
  if (!socket->waiting) {
    c_free(socket->inbox);
    socket->inbox = NULL;
    if (socket->signals)
      note(socket, 0);
  }
  UNLOCK_TCPIP_CORE();
}

void socket_write(xsMachine *the) {
  Socket *socket = socketOf(the, &xsThis);
  bool more = xsmcTest(xsArg(1));
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(0), &bytes, &count);

  LOCK_TCPIP_CORE();
  struct tcp_pcb *pcb = socket->pcb;
  bool fits = !pcb || (socket->connected && count <= tcp_sndbuf(pcb));
  if (pcb && fits) {
    if (tcp_write(pcb, bytes, count, TCP_WRITE_FLAG_COPY) != ERR_OK)
      tcp_abort(pcb);
    else if (!more)
      tcp_output(pcb);
  }
  int room = socket->pcb ? roomOf(socket) : -1;
  UNLOCK_TCPIP_CORE();

  if (!fits)
    xsUnknownError("would block");
  if (room >= 0)
    xsmcSetInteger(xsResult, room);
}

void socket_remote_address(xsMachine *the) {
  char text[IPADDR_STRLEN_MAX];
  xsmcSetString(xsResult, ipaddr_ntoa_r(&socketOf(the, &xsThis)->address, text, sizeof(text)));
}

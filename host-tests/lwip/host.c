// Runs XS and lwIP in one process. Packets go round lwIP's own loopback interface, and time is counted, not
// waited.
#include "xsmc.h"
#include "xsHost.h"
#include "mc.xs.h"

#include "lwip/init.h"
#include "lwip/priv/tcp_priv.h"
#include "lwip/timeouts.h"

#include <assert.h>

size_t __sanitizer_get_current_allocated_bytes(void);

static u32_t now;
static int locks, cut;
static modMessageDeliver queued;

u32_t sys_now(void) { return now; }

// The lock is not recursive, and lwIP may only be called with it held.
void host_lock(int change) {
  assert(locks == (change <= 0));
  locks += change;
}

int host_drops_packet(void *packet) { return cut && pbuf_free(packet) >= 0; }

int modMessagePostToMachine(xsMachine *the, uint8_t *message, uint16_t length, modMessageDeliver deliver,
                            void *refcon) {
  assert(!queued);
  queued = deliver;
  return 0;
}

void host_carry(xsMachine *the) {
  now += xsmcToInteger(xsArg(0));
  LOCK_TCPIP_CORE();
  sys_check_timeouts();
  netif_poll_all();
  UNLOCK_TCPIP_CORE();
}

void host_deliver(xsMachine *the) {
  modMessageDeliver deliver = queued;
  queued = NULL;
  if (deliver)
    deliver(the, NULL, NULL, 0);
}

void host_cut(xsMachine *the) { cut = xsmcTest(xsArg(0)); }

// Does to the connections that were made to a port what the class cannot: a reset, or a half-close.
void host_interrupt(xsMachine *the) {
  int port = xsmcToInteger(xsArg(0)), resets = xsmcTest(xsArg(1));
  LOCK_TCPIP_CORE();
  for (struct tcp_pcb *pcb = tcp_active_pcbs, *next; pcb; pcb = next) {
    next = pcb->next;
    if (pcb->remote_port == port && resets)
      tcp_abort(pcb);
    else if (pcb->remote_port == port)
      tcp_shutdown(pcb, 0, 1);
  }
  UNLOCK_TCPIP_CORE();
}

void host_allocated(xsMachine *the) { xsmcSetInteger(xsResult, __sanitizer_get_current_allocated_bytes()); }

void host_print(xsMachine *the) { puts(xsmcToString(xsArg(0))); }

void fxAbort(xsMachine *the, int status) {
  fprintf(stderr, "XS aborted with status %d\n", status);
  abort();
}

int main(void) {
  int status = 0;
  LOCK_TCPIP_CORE();
  lwip_init();
  UNLOCK_TCPIP_CORE();
  xsMachine *machine = xsPrepareMachine(NULL, xsPreparation(), "lwip", NULL, NULL);
  xsBeginHost(machine);
  xsTry {
    xsResult = xsAwaitImport("host-tests/lwip/cases", XS_IMPORT_DEFAULT);
    xsCallFunction0(xsResult, xsUndefined);
  }
  xsCatch {
    fprintf(stderr, "%s\n", xsmcToString(xsException));
    status = 1;
  }
  xsEndHost(machine);
  xsDeleteMachine(machine);
  return status;
}

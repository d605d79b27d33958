// A headless host: runs the module "harness", and lets it print and look at the machine's memory.
#include "xsAll.h"
#include "xs.h"
#include "mc.xs.h"

// No slot has this kind, so it marks the part of the stack that has not been used.
#define UNUSED_KIND 0x7f
#define CLEAR_SLOTS 32

int main(int argc, char **argv) {
  int status = 0;
  xsMachine *machine = xsPrepareMachine(NULL, xsPreparation(), "headless", NULL, NULL);
  xsBeginHost(machine);
  xsVars(1);
  xsTry {
    xsVar(0) = xsAwaitImport("host-tests/sdk/harness", XS_IMPORT_DEFAULT);
    xsCallFunction1(xsVar(0), xsUndefined, xsString(argv[argc - 1]));
  }
  xsCatch {
    fprintf(stderr, "%s\n", xsToString(xsException));
    status = 1;
  }
  xsEndHost(machine);
  return status;
}

void fxAbort(xsMachine *the, int status) {
  fprintf(stderr, "XS aborted with status %d\n", status);
  exit(1);
}

void host_print(xsMachine *the) { puts(xsToString(xsArg(0))); }

// One collection can leave closures that were marked while they were on the stack.
static void collect(xsMachine *the) {
  // The targets of weak references are kept until a job ends, and the harness is one long job.
  fxEndJob(the);
  xsCollectGarbage();
  xsCollectGarbage();
}

void host_slots(xsMachine *the) {
  collect(the);
  xsResult = xsInteger(the->currentHeapCount);
}

void host_chunks(xsMachine *the) {
  collect(the);
  xsResult = xsInteger(the->currentChunksSize);
}

// Marks the free stack, and returns how much is in use.
void host_paint_stack(xsMachine *the) {
  for (txSlot *slot = the->stackBottom; slot < the->stack; slot++)
    slot->kind = UNUSED_KIND;
  xsResult = xsInteger(the->stackTop - the->stack);
}

// The most that has been in use since it was painted. It looks down from the top for a clear stretch,
// because regular expressions borrow whatever is free at the bottom.
void host_stack_peak(xsMachine *the) {
  txSlot *slot = the->stack;
  for (txSlot *below = slot - 1; below >= the->stackBottom && slot - below < CLEAR_SLOTS; below--)
    if (below->kind != UNUSED_KIND)
      slot = below;
  xsResult = xsInteger(the->stackTop - slot);
}

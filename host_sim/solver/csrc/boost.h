/* A circuit with its controller and its state, and the two ways to move it on. */
#ifndef BOOST_H
#define BOOST_H

#include "control.h"
#include "cycle_table.h"
#include "handover.h"
#include "tangent.h"

/* What the quick solver keeps from one cycle to the next. */
typedef struct {
    int string; /* STRING or 0: the modes for which the rest was made */
    Interval on, rising, off, dry, skipped;
    Probe peak, valley, zero;
    SwingTangent rise, ring;
    CycleTable table;
} Route;

typedef struct {
    Circuit circuit;
    Control control;
    State x;
    int conducting;
    Swing swing; /* active only while neither the switch nor the diode conducts */
    Pulse pulse;
    Recovery recovery;
    bool string_connected;
    bool at_rest;
    Range v_out_bounds; /* stepping stops where the output leaves these */
    int idle_turns;     /* of diode and string, since time last moved */
    long long cycles_solved;
    Route route;
} Boost;

typedef enum { IN_BOUNDS, ABOVE_BOUNDS, BELOW_BOUNDS } Bounds;

/* step.c: to the next event, for at most `seconds`. Handles every case. */
Bounds boost_step(Boost *b, double seconds, Sums *sums);

/* step.c: make the switch and the string follow the controller and `string_connected`. */
void boost_reconnect(Boost *b);

/* step.c: drop all that was worked out from the circuit's earlier modes. */
void boost_circuit_changed(Boost *b);

/* table.c: up to `most` whole cycles within `seconds`, from the phase DUE. Many times quicker,
 * but it stops at the first cycle that is out of the ordinary. Returns how many it solved. */
int boost_cycles(Boost *b, double seconds, int most, Sums *sums);

/* cycles.c: the same without a table. `sums` may be NULL; of the extremes, it gets the
 * inductor's peak and the output's troughs and crests. */
int boost_solve_cycles(Boost *b, double seconds, int most, Sums *sums);

/* cycles.c: the outputs between which a cycle can be ordinary. */
Range boost_ordinary_outputs(const Boost *b);

static inline double boost_v_out(const Boost *b)
{
    return form_at(b->circuit.modes[b->conducting].v_out, b->x);
}

static inline double boost_string_current(const Boost *b)
{
    return circuit_string_current(&b->circuit, b->conducting, boost_v_out(b));
}

static inline bool boost_can_light(const Boost *b)
{
    return b->string_connected && b->circuit.load.g_string > 0;
}

#endif

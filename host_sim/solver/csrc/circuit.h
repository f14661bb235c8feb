/* A boost converter's power path, as one linear circuit for each set of conducting parts.
 *
 *   supply -- r_sense -- r_winding -- L --+-- diode --+--------+----------+   v_out
 *                                         |           |        |          |
 *                                      r_switch      esr    g_shunt    string
 *                                         |           C        |          |
 *   ground -------------------------------+-----------+--------+----------+
 *
 * The string conducts g_string above v_knee. Of its resistance, r_return is not the LEDs'.
 */
#ifndef CIRCUIT_H
#define CIRCUIT_H

#include <stdbool.h>

#include "flow.h"
#include "linear.h"
#include "sums.h"

typedef struct {
    double v_supply, r_sense, r_winding, inductance, r_switch, v_diode, r_diode;
    double capacitance, esr, g_shunt, v_knee, g_string, r_return;
} Parts;

/* A mode's number is the set of what conducts in it. */
enum { SWITCH = 1, DIODE = 2, STRING = 4, MODE_COUNT = 8 };

typedef struct {
    int conducting;
    Map slope;
    Form v_out, i_switch, i_diode, i_string;
    Form diode_turns; /* above zero, the diode is in the wrong state */
    Flow flow;
    bool stiff;        /* the eigenvalues are real and far apart... */
    double fast, slow; /* ...these two... */
    Flow slow_flow;    /* ...and this is what is left when the fast one has died away */
} Mode;

typedef struct {
    Parts parts;
    double v_margin; /* hysteresis of the diode and the string, just above rounding error */
    Mode modes[MODE_COUNT];
} Circuit;

void circuit_init(Circuit *circuit, const Parts *parts);

/* The operating point with the switch open. Returns its mode. */
int circuit_at_rest(const Circuit *circuit, bool string_connected, State *x);

/* Add what flowed and was lost during some time in one mode. */
void circuit_account(const Circuit *circuit, const Mode *mode, const Moments *moments, Sums *sums);

static inline double circuit_string_current(const Circuit *circuit, int conducting, double v_out)
{
    double above = v_out - circuit->parts.v_knee;
    return conducting & STRING && above > circuit->v_margin ? above * circuit->parts.g_string : 0;
}

static inline Range circuit_string_range(const Circuit *circuit, int conducting, Range v_out)
{
    return (Range){circuit_string_current(circuit, conducting, v_out.low),
                   circuit_string_current(circuit, conducting, v_out.high)};
}

#endif

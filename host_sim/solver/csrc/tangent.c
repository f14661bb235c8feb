#include "tangent.h"

#define REACH 0.01
#define NUDGE 1e-3 /* of the reach, to find a derivative */

static bool solve(const Circuit *circuit, bool rise, Causes causes, Swing *swing, Passage *passage)
{
    double i = causes.of[BY_CURRENT], top = causes.of[BY_TOP];
    if (rise) {
        /* A rise whose current falls to zero has turned back. */
        *swing = swing_from_switch(circuit, i, top);
        return swing_on(circuit, swing, i, INFINITY, 0, passage) == SWING_ARRIVES;
    }
    *swing = swing_from_diode(circuit, i, top);
    swing_on(circuit, swing, i, causes.of[BY_SECONDS], -INFINITY, passage);
    return true;
}

static Causes reach(const SwingTangent *tangent, const Circuit *circuit, bool rise)
{
    const Parts *p = &circuit->parts;
    double i = tangent->at.of[BY_CURRENT], top = tangent->at.of[BY_TOP];
    if (rise) {
        /* The less of the current arrives, the more sharply it depends on the causes. */
        double arrives = lesser(1, tangent->passage.i / i), share = REACH * arrives * arrives;
        return (Causes){{share * i, share * top, INFINITY}};
    }
    /* With each turn, the phase depends more on the start. */
    double volts = REACH * fabs(top - p->v_supply) / greater(1, tangent->swing.turns);
    double radian = p->inductance * circuit->node_admittance;
    return (Causes){{volts * circuit->node_admittance, volts, REACH * radian}};
}

static bool find_slopes(SwingTangent *tangent, const Circuit *circuit, bool rise)
{
    for (int n = 0; n < (rise ? BY_SECONDS : CAUSE_COUNT); n++) {
        if (n == BY_CURRENT && tangent->at.of[n] == 0)
            continue; /* a diode that does not recover always lets go at zero */
        Causes nudged = tangent->at;
        Swing swing;
        Passage passage;
        /* Downwards, because a ring's first current must stay negative. */
        double nudge = -NUDGE * tangent->reach.of[n];
        nudged.of[n] += nudge;
        if (!solve(circuit, rise, nudged, &swing, &passage) ||
            swing.active != tangent->swing.active)
            return false;
        Passage change = passage_add(passage, -1, tangent->passage);
        tangent->slope[n] = passage_add((Passage){0}, 1 / nudge, change);
    }
    return true;
}

bool tangent_move(SwingTangent *tangent, const Circuit *circuit, bool rise, Causes causes)
{
    if (tangent->reach.of[BY_TOP] > 0 && find_slopes(tangent, circuit, rise))
        return tangent->sloped = true;
    *tangent = (SwingTangent){.at = causes};
    if (!solve(circuit, rise, causes, &tangent->swing, &tangent->passage))
        return false;
    tangent->reach = reach(tangent, circuit, rise);
    return true;
}

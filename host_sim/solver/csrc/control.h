/* What opens and closes the switch: a hysteretic or a clocked peak-current controller. */
#ifndef CONTROL_H
#define CONTROL_H

#include "segment.h"

/* The switch opens `delay` after the current passes the peak, and closes as late after the valley. */
typedef struct {
    double i_valley, i_peak, delay;
} Hysteretic;

/* A clock closes the switch. The sensed current plus a ramp opens it, at a level set by COMP. */
typedef struct {
    double period, max_duty, min_on, blanking;
    double r_cs, ramp_offset, ramp_slope; /* the ramp is in volts */
    double v_limit, v_offset, sense_gain;
    double v_reference, r_feedback, gm, i_max, r_out; /* the error amplifier */
    double r_comp, c_comp, c_pin, v_comp_max;
} Clocked;

typedef struct {
    double pin;       /* COMP */
    double capacitor; /* behind r_comp */
} Comp;

typedef enum {
    STOPPED,
    DUE,     /* between two cycles */
    BLANKED, /* closed, and blind until the timer ends */
    RISING,  /* closed, until the current is high enough or the timer ends */
    OPENING, /* closed, until the timer ends */
    FALLING, /* open, until the current is low enough */
    WAITING, /* open, until the timer ends the cycle */
} Phase;

typedef struct {
    bool is_clocked;
    Hysteretic hysteretic;
    Clocked clocked;

    Phase phase;
    double timer;
    double age;         /* of this cycle */
    double last_period; /* by which a part of this cycle is counted; 0: not known */
    double uncounted;   /* the part of this cycle that is not yet in any sums */
    bool continuous;    /* this cycle began with current flowing */
    double level;       /* `clocked_level` of this cycle */
    Comp comp;
    double comp_charge; /* from the amplifier during this cycle */
} Control;

static inline bool control_closed(const Control *c)
{
    return c->phase == BLANKED || c->phase == RISING || c->phase == OPENING;
}

void control_enable(Control *c, bool enabled, State x);
void control_begin_cycle(Control *c, const Circuit *circuit, State x);

/* The comparator's input, which trips above zero. False while it is not watching. */
bool control_comparator(const Control *c, const Segment *s, Track *track);

/* Follow the circuit along a segment; then `control_act`, if the comparator or the timer ended it. */
void control_follow(Control *c, const Mode *mode, const Segment *s, Instant end,
                    const Moments *moments, Sums *sums);
void control_act(Control *c, Sums *sums);

/* The clocked law, for whole cycles too. */

static inline double clocked_ramp(const Clocked *k) { return k->ramp_slope / k->r_cs; }
static inline double clocked_longest(const Clocked *k) { return k->max_duty * k->period; }

static inline double clocked_shortest(const Clocked *k)
{
    return lesser(greater(k->min_on, k->blanking), clocked_longest(k));
}

/* The pulse would be shorter than the minimum on-time. */
static inline bool clocked_skips(const Clocked *k, const Parts *p, double level, double i)
{
    return i + (p->v_supply / p->inductance + clocked_ramp(k)) * k->min_on >= level;
}

/* The amplifier's current, before it is limited to i_max. */
static inline double clocked_demand(const Clocked *k, double i_string)
{
    return k->gm * (k->v_reference - k->r_feedback * i_string);
}

/* One backward-Euler step, which conserves charge and is stable for any network. */
static inline Comp clocked_charge(const Clocked *k, Comp comp, double charge, double seconds)
{
    double branch = seconds / (k->r_comp + seconds / k->c_comp); /* as a capacitance */
    double total = k->c_pin + seconds / k->r_out + branch;
    double held = k->c_pin * comp.pin + branch * comp.capacitor;
    double pin = clamp((charge + held) * (1 / total), 0, k->v_comp_max);
    return (Comp){pin, comp.capacitor + (pin - comp.capacitor) * (branch / k->c_comp)};
}

/* The string's current half a period into a pulse, from the state at its start; below 0, none. */
static inline Form clocked_mid_pulse(const Clocked *k, const Circuit *circuit)
{
    const Mode *on = &circuit->modes[SWITCH | STRING];
    return form_times(on->i_string, 1 / (1 - on->slope.v.v * k->period / 2));
}

/* The current at which the switch opens, less `clocked_ramp` for each second of the cycle. COMP is
 * taken half a period ahead, where the comparator will see it, so that the loop gains no lag. */
static inline double clocked_level(const Clocked *k, Comp comp, double i_string)
{
    double current = clamp(clocked_demand(k, greater(0, i_string)), -k->i_max, k->i_max);
    double v_comp = clocked_charge(k, comp, current * (k->period / 2), k->period / 2).pin;
    double threshold = lesser((v_comp - k->v_offset) * (1 / k->sense_gain), k->v_limit);
    return (threshold - k->ramp_offset) * (1 / k->r_cs);
}

#endif

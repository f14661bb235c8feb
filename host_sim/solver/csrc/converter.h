/* A boost converter over time: dimming, alarms, and skipping through the steady state.
 *
 * It holds no pointers, so assignment copies it.
 */
#ifndef CONVERTER_H
#define CONVERTER_H

#include "alarm.h"
#include "orbit.h"
#include "settling.h"

/* While enabled and the gate is high, the controller runs and the string is connected. */
typedef struct {
    double enabled, always_connected; /* 0 or 1 */
    double period, duty, phase;       /* of the gate; a period of 0: always high */
} Gate;

/* The voltages stop a run at once. The currents stop it when they have lasted `hold_off`. */
typedef struct {
    double v_out_low, v_out_high, i_inductor, i_string, hold_off;
} Limits;

/* In the order of `Stop` in records.py. */
typedef enum { FINISHED, PAUSED, OUTPUT_HIGH, OUTPUT_LOW, INDUCTOR_CURRENT, STRING_CURRENT } Stop;

typedef struct {
    Boost boost;
    bool may_skip;

    Gate gate;
    bool active;
    double to_edge;

    Limits limits;
    Alarm inductor_alarm, string_alarm;

    Orbit switching, dimming;
    int lap_cycles;
    double since_change;
    Settling settling;
} Converter;

/* Disabled, discharged and without limits. Set the parts and the law before running it. */
void converter_init(Converter *c, bool is_clocked, bool may_skip);
void converter_set_parts(Converter *c, const Parts *parts);
void converter_set_hysteretic(Converter *c, const Hysteretic *law);
void converter_set_clocked(Converter *c, const Clocked *law);
void converter_set_gate(Converter *c, const Gate *gate);
void converter_set_limits(Converter *c, const Limits *limits);

/* For a slow drift, such as heat: the settling time still counts from the change before. */
void converter_adjust_parts(Converter *c, const Parts *parts);

/* As if the switch had always been open. */
void converter_rest(Converter *c);
void converter_discharge_comp(Converter *c);

/* Run for `*seconds`, which becomes what is left of them. Pauses after about `work` cycles or
 * steps, so that no call is long. */
Stop converter_run(Converter *c, double *seconds, long work, Sums *sums);

/* From the last change until the string's current stayed within 2 %. False if it has not. */
bool converter_settling_time(const Converter *c, double *seconds);

/* Between converter.c and run.c. */

#define STALL 2e-3 /* a cycle this long is watched like a steady current */

static inline bool converter_is_dimmed(const Converter *c)
{
    return c->gate.enabled && c->gate.period > 0;
}

static inline bool converter_is_direct_current(const Converter *c)
{
    const Control *control = &c->boost.control;
    return !converter_is_dimmed(c) && (control->phase == STOPPED || control->age >= STALL);
}

/* Start or stop the controller, as `active` says. */
void converter_follow_gate(Converter *c);

#endif

/* The converter's settings, and its settling time. run.c moves it on. */
#include "converter.h"

#define SETTLED_WITHIN 0.02
#define SETTLED_FOR 1.25 /* times the settling time, unless the steady state has been found */

static void restart_laps(Converter *c)
{
    orbit_reset(&c->switching);
    c->lap_cycles = 0;
}

void converter_follow_gate(Converter *c)
{
    Boost *b = &c->boost;
    b->string_connected = c->active || c->gate.always_connected;
    control_enable(&b->control, c->active, b->x);
    boost_reconnect(b);
    restart_laps(c);
}

static void changed(Converter *c)
{
    converter_follow_gate(c);
    orbit_reset(&c->dimming);
    settling_reset(&c->settling);
    c->since_change = 0;
}

void converter_init(Converter *c, bool is_clocked, bool may_skip)
{
    *c = (Converter){.may_skip = may_skip, .to_edge = INFINITY};
    c->boost.control = (Control){.is_clocked = is_clocked, .timer = INFINITY};
    converter_set_limits(c, &(Limits){-INFINITY, INFINITY, INFINITY, INFINITY, 0});
}

void converter_adjust_parts(Converter *c, const Parts *parts)
{
    circuit_init(&c->boost.circuit, parts, c->boost.x.v);
    boost_circuit_changed(&c->boost);
    converter_follow_gate(c);
    orbit_reset(&c->dimming);
}

void converter_set_parts(Converter *c, const Parts *parts)
{
    /* The diode would let go at a current that was worked out for the voltages of before. */
    if (c->boost.x.i > 0)
        c->boost.recovery = (Recovery){0};
    converter_adjust_parts(c, parts);
    changed(c);
}

void converter_set_hysteretic(Converter *c, const Hysteretic *law)
{
    c->boost.control.hysteretic = *law;
    c->boost.route.table = (CycleTable){0};
    changed(c);
}

void converter_set_clocked(Converter *c, const Clocked *law)
{
    loop_init(&c->boost.control.loop, law, &c->boost.circuit);
    changed(c);
}

void converter_set_gate(Converter *c, const Gate *gate)
{
    c->gate = *gate;
    c->active = gate->enabled && (!converter_is_dimmed(c) || gate->phase < gate->duty);
    double edge = c->active ? gate->duty : 1;
    c->to_edge = converter_is_dimmed(c) ? (edge - gate->phase) * gate->period : INFINITY;
    changed(c);
}

void converter_set_limits(Converter *c, const Limits *limits)
{
    /* A limit may lie inside the known period, which would then be skipped unseen. */
    if (limits->v_out_low > c->limits.v_out_low || limits->v_out_high < c->limits.v_out_high ||
        limits->i_inductor < c->limits.i_inductor || limits->i_string < c->limits.i_string) {
        restart_laps(c);
        orbit_reset(&c->dimming);
    }
    if (limits->i_inductor != c->limits.i_inductor)
        c->inductor_alarm.samples = 0;
    if (limits->i_string != c->limits.i_string)
        c->string_alarm.samples = 0;
    c->limits = *limits;
    c->boost.v_out_bounds = (Range){limits->v_out_low, limits->v_out_high};
}

void converter_rest(Converter *c)
{
    Boost *b = &c->boost;
    control_enable(&b->control, false, b->x);
    b->conducting = circuit_at_rest(&b->circuit, c->gate.always_connected, &b->x);
    b->swing.active = false;
    b->recovery = (Recovery){0};
    boost_circuit_changed(b);
    changed(c);
}

void converter_discharge_comp(Converter *c)
{
    c->boost.control.comp = (Comp){0, 0};
    c->boost.control.comp_charge = 0;
    changed(c);
}

bool converter_settling_time(const Converter *c, double *seconds)
{
    const Settling *s = &c->settling;
    const Orbit *orbit = converter_is_dimmed(c) ? &c->dimming : &c->switching;
    bool periodic = orbit->period_laps > 0 && !converter_is_direct_current(c);
    bool steady = periodic || (converter_is_direct_current(c) && c->boost.at_rest);
    double final = periodic ? orbit->period.of[LED_CHARGE] / orbit->period.of[SECONDS] : s->latest;

    if (!steady && (s->count < 2 || (c->gate.enabled && final == 0)))
        return false;
    /* A light that goes out has settled when 2 % of it is left. */
    double margin = SETTLED_WITHIN * (c->gate.enabled && final > 0 ? final : settling_highest(s));
    if (!settling_entry(s, (Range){final - margin, final + margin}, seconds))
        return false;
    return steady || c->since_change >= SETTLED_FOR * *seconds;
}

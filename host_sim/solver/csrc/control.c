#include "control.h"

#include <math.h>

static void enter(Control *c, Phase phase, double timer)
{
    c->phase = phase;
    c->timer = greater(0, timer);
}

static void charge_comp(Control *c)
{
    /* A sliver of a cycle would only replace COMP by the amplifier's momentary output. */
    if (c->is_clocked && c->age > 1e-6 * c->clocked.period)
        c->comp = clocked_charge(&c->clocked, c->comp, c->comp_charge, c->age);
    c->comp_charge = 0;
}

static void count(Control *c, double part, Sums *sums)
{
    sums->of[CYCLES] += part;
    sums->of[CONTINUOUS_CYCLES] += c->continuous ? part : 0;
    c->uncounted -= part;
}

/* With the amplifier cut off, COMP's two capacitors share their charge. */
static void hold_comp(Control *c, double seconds)
{
    const Clocked *k = &c->clocked;
    double share = k->c_pin / (k->c_pin + k->c_comp), tau = k->r_comp * k->c_comp * share;
    double gap = c->comp.pin - c->comp.capacitor;
    double closed = tau > 0 ? -gap * expm1(-seconds / tau) : gap;
    c->comp = (Comp){c->comp.pin - closed * (1 - share), c->comp.capacitor + closed * share};
}

void control_enable(Control *c, bool enabled, State x)
{
    enabled = enabled && (c->is_clocked || c->hysteretic.i_peak > 0);
    if (enabled == (c->phase != STOPPED))
        return;
    charge_comp(c);
    c->age = c->uncounted = 0;
    if (!enabled)
        enter(c, STOPPED, INFINITY);
    else
        enter(c, c->is_clocked || x.i <= c->hysteretic.i_valley ? DUE : FALLING, INFINITY);
}

void control_begin_cycle(Control *c, const Circuit *circuit, State x)
{
    const Clocked *k = &c->clocked;
    c->continuous = x.i > 0;
    c->uncounted = 1;
    if (!c->is_clocked) {
        enter(c, RISING, INFINITY);
        return;
    }
    c->last_period = k->period;
    c->level = clocked_level(k, c->comp, form_at(clocked_mid_pulse(k, circuit), x));
    if (clocked_skips(k, &circuit->parts, c->level, x.i)) {
        c->uncounted = 0;
        enter(c, WAITING, k->period);
    } else {
        enter(c, BLANKED, clocked_shortest(k));
    }
}

bool control_comparator(const Control *c, const Segment *s, Track *track)
{
    if (c->phase == FALLING) {
        /* The diode stops the current at zero, so a valley of zero is met just before. */
        double valley = greater(c->hysteretic.i_valley, 1e-9 * c->hysteretic.i_peak);
        *track = segment_track(s, (Form){-1, 0, valley});
    } else if (c->phase == RISING && c->is_clocked) {
        double ramp = clocked_ramp(&c->clocked);
        *track = segment_track(s, (Form){1, 0, ramp * c->age - c->level});
        track->ramp = ramp;
    } else if (c->phase == RISING) {
        *track = segment_track(s, (Form){1, 0, -c->hysteretic.i_peak});
    }
    return c->phase == FALLING || c->phase == RISING;
}

static double amplifier_charge(const Clocked *k, const Mode *mode, const Segment *s, Instant end,
                               const Moments *moments, Range i_string)
{
    double least = clocked_demand(k, i_string.high), most = clocked_demand(k, i_string.low);
    if (least >= k->i_max || most <= -k->i_max)
        return copysign(k->i_max * end.t, least);

    Form demand = form_plus(form_times(mode->i_string, -k->gm * k->r_feedback), clocked_demand(k, 0));
    double charge = integral(demand, moments);
    if (most > k->i_max)
        charge -= segment_area_above_zero(s, form_plus(demand, -k->i_max), end);
    if (least < -k->i_max)
        charge += segment_area_above_zero(s, form_plus(form_times(demand, -1), -k->i_max), end);
    return charge;
}

void control_follow(Control *c, const Mode *mode, const Segment *s, Instant end,
                    const Moments *moments, Sums *sums)
{
    if (c->phase == STOPPED) {
        if (c->is_clocked)
            hold_comp(c, end.t);
        return;
    }
    c->timer -= end.t;
    c->age += end.t;
    /* Counting parts of cycles keeps the frequency right over a window of only a few. */
    if (c->last_period > 0)
        count(c, lesser(end.t / c->last_period, c->uncounted), sums);
    if (c->is_clocked)
        c->comp_charge += amplifier_charge(&c->clocked, mode, s, end, moments, sums->led);
}

void control_act(Control *c, Sums *sums)
{
    switch (c->phase) {
    case BLANKED:
        enter(c, RISING, clocked_longest(&c->clocked) - c->age);
        break;
    case RISING:
        if (c->is_clocked)
            enter(c, WAITING, c->clocked.period - c->age);
        else
            enter(c, OPENING, c->hysteretic.delay);
        break;
    case OPENING:
        enter(c, FALLING, INFINITY);
        break;
    case FALLING:
        enter(c, WAITING, c->hysteretic.delay);
        break;
    case WAITING:
        count(c, c->uncounted, sums);
        charge_comp(c);
        c->last_period = c->age;
        c->age = 0;
        enter(c, DUE, INFINITY);
        break;
    case STOPPED:
    case DUE:
        break;
    }
}

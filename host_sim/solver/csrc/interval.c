#include "interval.h"

/* The longest sliver. Its errors grow with its cube, and stay near 1e-6 of the interval. */
#define REACH_OF_HORIZON 5e-3
#define REACH_OF_DURATION 3e-2
#define PROBE_TRIES 8

static Map solution(const Mode *mode, double seconds)
{
    const Map *a = &mode->slope;
    Instant at = flow_at(&mode->flow, seconds);
    return (Map){form_add(form_add((Form){1, 0, 0}, at.p, a->i), at.q, form_slope(a->i, a)),
                 form_add(form_add((Form){0, 1, 0}, at.p, a->v), at.q, form_slope(a->v, a))};
}

static Form half_curve(Form slope, const Map *slope_at_end)
{
    return form_times(form_slope(slope, slope_at_end), 0.5);
}

static Map slope_after(const Mode *mode, const Map *end)
{
    return (Map){form_after(mode->slope.i, end), form_after(mode->slope.v, end)};
}

static double reach(const Mode *mode, double seconds)
{
    /* With no current in the inductor the state hardly moves, however long the sliver. */
    double of_duration = mode->conducting & (SWITCH | DIODE) ? REACH_OF_DURATION * seconds : 1;
    return lesser(REACH_OF_HORIZON * mode->flow.horizon, of_duration);
}

/* The moments along an interval are quadratic in its starting state, so all trips are done at once.
 */
static void cover_trips(Interval *interval)
{
    Moments *m = &interval->covered;
    if (interval->starts.t == 0)
        return;
    for (int n = 0; n < GAUSS_POINTS; n++) {
        const Map *node = &interval->nodes[n];
        Form i = weighted(node->i, &interval->starts), v = weighted(node->v, &interval->starts);
        double weight = GAUSS_WEIGHT[n] * interval->seconds;
        m->i += weight * i.one;
        m->v += weight * v.one;
        m->ii += weight * dot(node->i, i);
        m->iv += weight * dot(node->v, i);
        m->vv += weight * dot(node->v, v);
    }
    m->t += interval->starts.t * interval->seconds;
    interval->starts = (Moments){0};
}

bool interval_make(Interval *interval, const Mode *mode, double seconds)
{
    if (!(seconds > 0 && seconds <= mode->flow.horizon))
        return false;
    cover_trips(interval);
    interval->seconds = seconds;
    interval->reach = reach(mode, seconds);
    interval->end = solution(mode, seconds);
    interval->slope = slope_after(mode, &interval->end);
    interval->half_curve = (Map){half_curve(mode->slope.i, &interval->slope),
                                 half_curve(mode->slope.v, &interval->slope)};
    interval->v_out_integral = (Form){0, 0, 0};
    for (int n = 0; n < GAUSS_POINTS; n++) {
        interval->nodes[n] = solution(mode, GAUSS_NODE[n] * seconds);
        interval->v_out_integral = form_add(interval->v_out_integral, GAUSS_WEIGHT[n] * seconds,
                                       form_after(mode->v_out, &interval->nodes[n]));
    }
    return true;
}

void interval_account(Interval *interval, const Circuit *circuit, const Mode *mode, Sums *sums)
{
    if (sums) {
        cover_trips(interval);
        if (interval->covered.t != 0)
            circuit_account(circuit, mode, &interval->covered, sums);
    }
    interval->starts = interval->covered = (Moments){0};
}

double probe_search(Probe *probe, const Mode *mode, State x, double level, double ramp)
{
    double seconds = 0;
    if (probe->reach > 0)
        probe_try(mode->conducting, probe, x, level, ramp, &seconds);
    if (!(seconds > 0 && seconds <= mode->flow.horizon))
        seconds = (level - x.i) / (form_at(mode->slope.i, x) + ramp);

    for (int n = 0; n < PROBE_TRIES && seconds > 0 && seconds <= mode->flow.horizon; n++) {
        Map end = solution(mode, seconds), slope = slope_after(mode, &end);
        *probe = (Probe){seconds, reach(mode, seconds), end.i, slope.i,
                         half_curve(mode->slope.i, &slope)};
        if (probe_try(mode->conducting, probe, x, level, ramp, &seconds))
            return seconds;
    }
    return 0;
}

#include "circuit.h"

#include <math.h>

#define STIFF_RATIO 4

static const Form NOTHING = {0, 0, 0}, INDUCTOR = {1, 0, 0};

static void find_flows(Mode *mode)
{
    const Map *a = &mode->slope;
    double trace = a->i.i + a->v.v, det = a->i.i * a->v.v - a->i.v * a->v.i;
    double discriminant = trace * trace / 4 - det;

    mode->fast = discriminant < 0 ? -sqrt(det) : trace / 2 - sqrt(discriminant);
    mode->slow = mode->fast < 0 ? det / mode->fast : 0;
    mode->stiff = mode->fast < STIFF_RATIO * mode->slow;
    flow_init(&mode->flow, trace, det, -mode->fast);
    flow_init(&mode->slow_flow, mode->slow, 0, -mode->slow);
}

static void mode_init(Mode *mode, int conducting, const Parts *p, double v_margin)
{
    bool closed = conducting & SWITCH, forward = conducting & DIODE;
    double g_string = conducting & STRING ? p->g_string : 0;

    /* The diode sees capacitor and loads as the source v_open behind r_out. */
    double share = 1 / (1 + p->esr * (g_string + p->g_shunt)), r_out = share * p->esr;
    Form v_open = {0, share, r_out * g_string * p->v_knee};
    Form v_turn_on = form_plus(v_open, p->v_diode);
    /* With the diode blocking, the anode is at the switch's drop, or else at the supply. */
    Form v_anode = closed ? form_times(INDUCTOR, p->r_switch) : (Form){0, 0, p->v_supply};
    Form v_forward = form_add(v_anode, -1, v_turn_on);

    mode->conducting = conducting;
    mode->i_diode = !forward ? NOTHING
                    : closed ? form_times(v_forward, 1 / (p->r_switch + p->r_diode + r_out))
                             : INDUCTOR;
    mode->i_switch = closed ? form_add(INDUCTOR, -1, mode->i_diode) : NOTHING;
    mode->v_out = form_add(v_open, r_out, mode->i_diode);
    mode->i_string = form_times(form_plus(mode->v_out, -p->v_knee), g_string);
    mode->diode_turns = forward ? form_times(mode->i_diode, -1) : form_plus(v_forward, -v_margin);

    if (forward)
        v_anode = form_add(v_turn_on, p->r_diode + r_out, mode->i_diode);
    Form v_inductor = form_add((Form){-p->r_sense - p->r_winding, 0, p->v_supply}, -1, v_anode);
    Form i_load = form_add(mode->i_string, p->g_shunt, mode->v_out);
    mode->slope.i = closed || forward ? form_times(v_inductor, 1 / p->inductance) : NOTHING;
    mode->slope.v = form_times(form_add(mode->i_diode, -1, i_load), 1 / p->capacitance);
    find_flows(mode);
}

void circuit_init(Circuit *circuit, const Parts *parts)
{
    circuit->parts = *parts;
    circuit->v_margin = 1e-12 * (1 + parts->v_supply + parts->v_knee);
    for (int conducting = 0; conducting < MODE_COUNT; conducting++)
        mode_init(&circuit->modes[conducting], conducting, parts, circuit->v_margin);
}

int circuit_at_rest(const Circuit *circuit, bool string_connected, State *x)
{
    const Parts *p = &circuit->parts;
    double source = greater(0, p->v_supply - p->v_diode);
    double r = p->r_sense + p->r_winding + p->r_diode;
    bool lit = string_connected && source / (1 + r * p->g_shunt) > p->v_knee;
    double g_string = lit ? p->g_string : 0;

    x->v = (source + r * g_string * p->v_knee) / (1 + r * (p->g_shunt + g_string));
    x->i = p->g_shunt * x->v + g_string * (x->v - p->v_knee);
    return (x->i > 0 ? DIODE : 0) | (lit ? STRING : 0);
}

void circuit_account(const Circuit *circuit, const Mode *mode, const Moments *m, Sums *sums)
{
    const Parts *p = &circuit->parts;
    double *of = sums->of, v_out = integral(mode->v_out, m);

    of[SECONDS] += m->t;
    of[SUPPLY_CHARGE] += m->i;
    of[V_OUT_INTEGRAL] += v_out;
    of[SENSE_LOSS] += p->r_sense * m->ii;
    of[OTHER_LOSS] += p->r_winding * m->ii;
    if (mode->conducting & SWITCH) {
        of[CLOSED_SECONDS] += m->t;
        of[SWITCH_LOSS] += p->r_switch * integral_of_square(mode->i_switch, m);
    }
    if (mode->conducting & DIODE)
        of[DIODE_LOSS] += p->v_diode * integral(mode->i_diode, m) +
                          p->r_diode * integral_of_square(mode->i_diode, m);

    /* A string that has faded to its knee carries nothing, rather than rounding error. */
    double charge = integral(mode->i_string, m);
    if (mode->conducting & STRING && charge > circuit->v_margin * p->g_string * m->t) {
        double square = greater(0, integral_of_square(mode->i_string, m));
        of[LED_CHARGE] += charge;
        of[LOAD_CHARGE] += charge;
        of[LED_ENERGY] += p->v_knee * charge + (1 / p->g_string - p->r_return) * square;
        of[OTHER_LOSS] += p->r_return * square;
    }
    if (p->g_shunt > 0) {
        of[LOAD_CHARGE] += p->g_shunt * v_out;
        of[OTHER_LOSS] += p->g_shunt * integral_of_square(mode->v_out, m);
    }
    if (p->esr > 0)
        of[OTHER_LOSS] += p->esr * integral_of_square(form_times(mode->slope.v, p->capacitance), m);
}

#include "circuit.h"

#include <math.h>

#define STIFF_RATIO 4
#define MARGIN 1e-12
#define MEAN_OF_RING 0.785 /* of its highest current, weighed by charge: pi / 4 */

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

static void mode_init(Mode *mode, int conducting, const Circuit *circuit)
{
    const Parts *p = &circuit->parts;
    const Load *load = &circuit->load;
    bool closed = conducting & SWITCH, forward = conducting & DIODE;
    double g_string = conducting & STRING ? load->g_string : 0;

    /* The diode sees capacitor and loads as the source v_open behind r_out. */
    double share = 1 / (1 + p->esr * (g_string + p->g_shunt + load->g_clamp)),
           r_out = share * p->esr;
    Form v_open = {0, share, r_out * (g_string * load->v_knee + load->g_clamp * p->v_clamp)};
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
    mode->i_string = form_times(form_plus(mode->v_out, -load->v_knee), g_string);
    /* This margin is so small that the ringing which it sets off counts as having died away. */
    double margin = MARGIN * (p->v_supply + 1e-3);
    mode->diode_turns = forward ? form_times(mode->i_diode, -1) : form_plus(v_forward, -margin);

    if (forward)
        v_anode = form_add(v_turn_on, p->r_diode + r_out, mode->i_diode);
    Form v_inductor = form_add((Form){-p->r_sense - p->r_winding, 0, p->v_supply}, -1, v_anode);
    Form i_load = form_add(mode->i_string, p->g_shunt, mode->v_out);
    i_load = form_add(i_load, load->g_clamp, form_plus(mode->v_out, -p->v_clamp));
    mode->slope.i = closed || forward ? form_times(v_inductor, 1 / p->inductance) : NOTHING;
    mode->slope.v = form_times(form_add(mode->i_diode, -1, i_load), 1 / p->capacitance);
    find_flows(mode);
}

static Load load_at(const Parts *p, double v_out)
{
    const Steps *string = &p->string;
    int step = steps_find(string, v_out);
    double current = 0;
    for (int n = 0; n < step; n++)
        current += string->value[n] * (string->from[n + 1] - string->from[n]);

    Load load = {string->from[step] - (current > 0 ? current / string->value[step] : 0),
                 string->value[step],
                 0,
                 {steps_bottom(string, step), steps_top(string, step)}};
    if (p->g_clamp > 0 && v_out >= p->v_clamp) {
        load.g_clamp = p->g_clamp;
        load.holds.low = greater(load.holds.low, p->v_clamp);
    } else if (p->g_clamp > 0) {
        load.holds.high = lesser(load.holds.high, p->v_clamp);
    }
    return load;
}

void circuit_bend(Circuit *circuit, double v_out)
{
    circuit->load = load_at(&circuit->parts, v_out);
    for (int conducting = 0; conducting < MODE_COUNT; conducting++)
        mode_init(&circuit->modes[conducting], conducting, circuit);
}

void circuit_init(Circuit *circuit, const Parts *p, double v_out)
{
    double farads = p->to_ground.value[steps_find(&p->to_ground, p->v_supply)] +
                    p->to_output.value[steps_find(&p->to_output, p->v_supply)];
    /* However slow the diode, it lets go at a current that the output can drive back. */
    double ohms = p->r_sense + p->r_winding + p->r_diode + p->esr;
    double most = 0.5 / (ohms + sqrt(p->inductance / p->capacitance));

    circuit->parts = *p;
    circuit->v_margin = MARGIN * (1 + p->v_supply + circuit_knee(circuit) + p->v_clamp);
    circuit->node_admittance = MEAN_OF_RING * sqrt(farads / p->inductance);
    circuit->recovery_siemens = lesser(p->t_recovery / p->inductance, most);
    circuit_bend(circuit, v_out);
}

int circuit_at_rest(Circuit *circuit, bool string_connected, State *x)
{
    const Parts *p = &circuit->parts;
    double source = greater(0, p->v_supply - p->v_diode);
    double r = p->r_sense + p->r_winding + p->r_diode;
    bool lit;

    /* The load only steepens, so from above each line leads to a lower one, until one holds. */
    for (x->v = source;;) {
        Load load = load_at(p, x->v);
        lit = string_connected && x->v > circuit_knee(circuit);
        double g_string = lit ? load.g_string : 0, g = p->g_shunt + g_string + load.g_clamp;
        double offset = g_string * load.v_knee + load.g_clamp * p->v_clamp;
        x->v = lesser(x->v, (source + r * offset) / (1 + r * g));
        x->i = g * x->v - offset;
        if (x->v >= load.holds.low && (!lit || x->v > circuit_knee(circuit)))
            break;
    }
    circuit_bend(circuit, x->v);
    return (x->i > 0 ? DIODE : 0) | (lit ? STRING : 0);
}

void circuit_account(const Circuit *circuit, const Mode *mode, const Moments *m, Sums *sums)
{
    const Parts *p = &circuit->parts;
    const Load *load = &circuit->load;
    double *of = sums->of, v_out = integral(mode->v_out, m);

    of[SECONDS] += m->t;
    of[SUPPLY_CHARGE] += m->i;
    of[V_OUT_INTEGRAL] += v_out;
    of[SENSE_LOSS] += p->r_sense * m->ii;
    of[WINDING_LOSS] += p->r_winding * m->ii;
    if (mode->conducting & SWITCH) {
        of[CLOSED_SECONDS] += m->t;
        of[SWITCH_LOSS] += p->r_switch * integral_of_square(mode->i_switch, m);
    }
    if (mode->conducting & DIODE)
        of[DIODE_LOSS] += p->v_diode * integral(mode->i_diode, m) +
                          p->r_diode * integral_of_square(mode->i_diode, m);

    /* A string that has faded to its knee carries nothing, rather than rounding error. */
    double charge = integral(mode->i_string, m);
    if (mode->conducting & STRING && charge > circuit->v_margin * load->g_string * m->t) {
        double square = greater(0, integral_of_square(mode->i_string, m));
        of[LED_CHARGE] += charge;
        of[LOAD_CHARGE] += charge;
        of[LED_ENERGY] += load->v_knee * charge + (1 / load->g_string - p->r_return) * square;
        of[RETURN_LOSS] += p->r_return * square;
    }
    if (p->g_shunt > 0) {
        of[LOAD_CHARGE] += p->g_shunt * v_out;
        of[SHUNT_LOSS] += p->g_shunt * integral_of_square(mode->v_out, m);
    }
    if (load->g_clamp > 0) {
        Form above = form_plus(mode->v_out, -p->v_clamp);
        double clamped = load->g_clamp * integral(above, m);
        of[LOAD_CHARGE] += clamped;
        of[CLAMP_LOSS] += p->v_clamp * clamped + load->g_clamp * integral_of_square(above, m);
    }
    if (p->esr > 0)
        of[ESR_LOSS] += p->esr * integral_of_square(form_times(mode->slope.v, p->capacitance), m);
}

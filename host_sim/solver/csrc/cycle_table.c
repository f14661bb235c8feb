#include <stddef.h>

#include "boost.h"

/* A table's width, as a share of the voltage across the inductor while the diode conducts. */
#define WIDEST 0.25
#define NARROWEST 1e-3
#define FEWEST_CYCLES 12 /* that a table must hold to repay its making */
#define MOST_CYCLES 1024
#define TOO_WIDE 32       /* times what is needed: a steady state gets a narrow, exact table */
#define CUBIC_SHARE 5e-4  /* the most that the last term may add. What is left out is far less */
#define ON_THE_TABLE 1e-4 /* of the peak current */
#define BETWEEN_TRIES 4   /* cycles, doubled by each failure */
#define MOST_FAILURES 10

static const double SPACING[TABLE_POINTS] = {0, 0.27, 0.73, 1};

static double tabulated(const CycleTable *table, int what, double away)
{
    return (table->terms[0][what] + table->terms[1][what] * away) +
           (table->terms[2][what] + table->terms[3][what] * away) * (away * away);
}

/* Solves the cycle that follows one begun at the voltage *v, and moves *v to its own start. */
static bool survey(Boost *b, CycleTable *table, bool first, double *v, double *found)
{
    Sums sums;
    b->x.v = *v;
    if (!boost_solve_cycles(b, INFINITY, 1, NULL))
        return false;
    State before = b->x;
    int conducting = b->conducting;
    sums_clear(&sums);
    if (!boost_solve_cycles(b, INFINITY, 1, &sums))
        return false;
    if (first) {
        table->conducting = conducting;
        table->swing = b->swing;
        table->v_out = sums.v_out;
    }
    for (int k = 0; k < SUM_COUNT; k++)
        found[k] = sums.of[k];
    *v = before.v;
    found[TABLE_MOVE] = b->x.v - before.v;
    found[TABLE_I_BEFORE] = before.i;
    found[TABLE_I_AFTER] = b->x.i;
    found[TABLE_LOW] = sums.v_out.low;
    found[TABLE_HIGH] = sums.v_out.high;
    found[TABLE_PEAK] = sums.i_peak;
    found[TABLE_NODE] = b->swing.v;
    found[TABLE_TOP] = b->swing.top;
    found[TABLE_I_FIRST] = b->recovery.i_first;
    found[TABLE_LAG] = b->recovery.lag;
    found[TABLE_I_RELEASE] = b->recovery.i_release;
    table->v_out = range_union(table->v_out, sums.v_out);
    return conducting == table->conducting && b->conducting == conducting &&
           b->swing.active == table->swing.active;
}

/* From the values at the distances `away`, by divided differences, to the terms of the cubic. */
static void interpolate(CycleTable *table, const double *away)
{
    for (int order = 1; order < TABLE_POINTS; order++)
        for (int n = TABLE_POINTS - 1; n >= order; n--) {
            double per_volt = 1 / (away[n] - away[n - order]);
            for (int k = 0; k < TABLE_COUNT; k++)
                table->terms[n][k] = (table->terms[n][k] - table->terms[n - 1][k]) * per_volt;
        }
    for (int from = TABLE_POINTS - 2; from >= 0; from--)
        for (int n = from; n < TABLE_POINTS - 1; n++)
            for (int k = 0; k < TABLE_COUNT; k++)
                table->terms[n][k] -= away[from] * table->terms[n + 1][k];
}

static bool is_smooth(const CycleTable *table, const Parts *p)
{
    const double *at = table->terms[0], *cubic = table->terms[TABLE_POINTS - 1];
    /* The best parabola would miss by this many times the last term's coefficient. */
    double most = CUBIC_SHARE / (table->reach * table->reach * table->reach / 4);
    double move = fabs(at[TABLE_MOVE]) + at[LOAD_CHARGE] / p->capacitance;
    return fabs(cubic[SECONDS]) <= most * at[SECONDS] &&
           fabs(cubic[SUPPLY_CHARGE]) <= most * at[SUPPLY_CHARGE] &&
           fabs(cubic[TABLE_MOVE]) <= most * move &&
           fabs(cubic[TABLE_I_AFTER]) <= most * at[TABLE_PEAK];
}

/* Tables `width` volts, which is negative for a falling output. The circuit is left as it was. */
static bool draw(Boost *b, CycleTable *table, double width)
{
    State x = b->x;
    Swing swing = b->swing;
    Recovery recovery = b->recovery;
    int conducting = b->conducting;
    long long solved = b->cycles_solved;
    double period = b->control.last_period;

    double from = x.v - 1.5 * table->pace - width / 50, v[TABLE_POINTS];
    bool good = true;
    for (int n = 0; good && n < TABLE_POINTS; n++) {
        v[n] = from + SPACING[n] * width;
        good = survey(b, table, n == 0, &v[n], table->terms[n]) &&
               (n == 0 || (v[n] - v[n - 1]) / width > SPACING[1] / 8);
    }
    b->x = x;
    b->swing = swing;
    b->recovery = recovery;
    b->conducting = conducting;
    b->cycles_solved = solved;
    b->control.last_period = period;
    if (!good)
        return false;

    table->centre = (v[0] + v[TABLE_POINTS - 1]) / 2;
    table->reach = fabs(v[TABLE_POINTS - 1] - v[0]) / 2;
    for (int n = 0; n < TABLE_POINTS; n++)
        v[n] -= table->centre;
    interpolate(table, v);
    return is_smooth(table, &b->circuit.parts) && fabs(x.v - table->centre) < table->reach;
}

/* Draws a table where there is none or one that is too wide, if that is worth its while. */
static void review(Boost *b, CycleTable *table, Range allowed)
{
    const Parts *p = &b->circuit.parts;
    double volts = b->x.v + p->v_diode - p->v_supply, pace = fabs(table->pace);
    double width = clamp(MOST_CYCLES * pace, NARROWEST * volts, WIDEST * volts);

    if (!(fabs(b->x.v - table->centre) < table->reach && 2 * table->reach < TOO_WIDE * width &&
          table->v_out.low > allowed.low && table->v_out.high < allowed.high))
        table->reach = 0;
    if (table->reach > 0 || !table->has_pace || table->wait > 0)
        return;

    double room = table->pace > 0 ? allowed.high - table->seen.high : table->seen.low - allowed.low;
    width = lesser(width, WIDEST * volts / (1 << table->failures));
    width = lesser(width, 0.9 * room - pace);
    if (!(width > FEWEST_CYCLES * pace && width > NARROWEST * NARROWEST * volts)) {
        table->failures -= table->failures > 0;
    } else if (draw(b, table, table->pace > 0 ? width : -width)) {
        table->failures -= table->failures > 0;
    } else {
        table->reach = 0;
        table->failures += table->failures < MOST_FAILURES;
        table->wait = BETWEEN_TRIES << table->failures;
    }
}

static void alight(Boost *b, const CycleTable *table, double last)
{
    b->x.i = tabulated(table, TABLE_I_AFTER, last);
    b->swing = table->swing;
    b->swing.v = tabulated(table, TABLE_NODE, last);
    b->swing.top = tabulated(table, TABLE_TOP, last);
    b->recovery =
        (Recovery){tabulated(table, TABLE_I_FIRST, last), tabulated(table, TABLE_LAG, last),
                   tabulated(table, TABLE_I_RELEASE, last)};
    b->control.last_period = tabulated(table, SECONDS, last);
}

static int follow(Boost *b, const CycleTable *table, double seconds, int most, Sums *sums)
{
    double away = b->x.v - table->centre, last = away;
    double powers[TABLE_POINTS] = {0}; /* of `away`, summed over the cycles */
    Range passed = {away, away};
    int cycles = 0;

    double off_the_table = fabs(b->x.i - tabulated(table, TABLE_I_BEFORE, away));
    if (b->conducting != table->conducting ||
        !(off_the_table < ON_THE_TABLE * table->terms[0][TABLE_PEAK]))
        return 0;
    for (; cycles < most && fabs(away) < table->reach; cycles++) {
        if ((seconds -= tabulated(table, SECONDS, away)) < 0)
            break;
        powers[1] += away;
        powers[2] += away * away;
        powers[3] += away * away * away;
        passed = range_union(passed, (Range){away, away});
        last = away;
        away += tabulated(table, TABLE_MOVE, away);
    }
    if (!cycles)
        return 0;
    powers[0] = cycles;
    for (int n = 0; n < TABLE_POINTS; n++)
        for (int k = 0; k < SUM_COUNT; k++)
            sums->of[k] += powers[n] * table->terms[n][k];
    sums->v_out =
        (Range){tabulated(table, TABLE_LOW, passed.low), tabulated(table, TABLE_HIGH, passed.high)};
    sums->i_peak = greater(tabulated(table, TABLE_PEAK, passed.low),
                           tabulated(table, TABLE_PEAK, passed.high));
    b->x.v = table->centre + away;
    b->cycles_solved += cycles;
    alight(b, table, last);
    return cycles;
}

static int hysteretic_cycles(Boost *b, double seconds, int most, Sums *sums)
{
    CycleTable *table = &b->route.table;
    double v = b->x.v;
    review(b, table, boost_ordinary_outputs(b));
    int cycles = table->reach > 0 ? follow(b, table, seconds, most, sums) : 0;
    if (!cycles) {
        /* One cycle brings the current onto a table; a few show how fast the output moves. */
        int enough = table->reach > 0 ? 1 : table->wait > BETWEEN_TRIES ? most : BETWEEN_TRIES;
        cycles = boost_solve_cycles(b, seconds, enough < most ? enough : most, sums);
    }
    if ((table->has_pace = cycles > 0)) {
        table->pace = (b->x.v - v) / cycles;
        table->seen = sums->v_out;
        table->wait -= table->wait > 0 ? cycles : 0;
    }
    return cycles;
}

int boost_cycles(Boost *b, double seconds, int most, Sums *sums)
{
    int string = b->conducting & STRING;
    Form idle_v_out = b->circuit.modes[string].v_out;
    double first = form_at(idle_v_out, b->x);

    if (b->route.string != string)
        b->route = (Route){.string = string};
    int cycles = b->control.is_clocked ? boost_solve_cycles(b, seconds, most, sums)
                                       : hysteretic_cycles(b, seconds, most, sums);
    if (cycles) {
        sums->v_out = range_union(sums->v_out, (Range){form_at(idle_v_out, b->x), first});
        sums->led = circuit_string_range(&b->circuit, b->conducting, sums->v_out);
    }
    return cycles;
}

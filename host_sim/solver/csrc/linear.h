/* The circuit's state, and quantities that are linear in it. SI units throughout. */
#ifndef LINEAR_H
#define LINEAR_H

typedef struct {
    double i; /* through the inductor */
    double v; /* across the output capacitance, inside its ESR */
} State;

/* i * x.i + v * x.v + one: any current, voltage or slope while nothing switches. */
typedef struct {
    double i, v, one;
} Form;

/* The state, or its slope, as a function of a state. */
typedef struct {
    Form i, v;
} Map;

/* The integrals of 1, i, v and their products over some time. */
typedef struct {
    double t, i, v, ii, iv, vv;
} Moments;

typedef struct {
    double low, high;
} Range;

/* fmin and fmax are library calls, because of what they promise about NaN. */
static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }
static inline double clamp(double x, double low, double high)
{
    return lesser(greater(x, low), high);
}

static inline Range range_union(Range a, Range b)
{
    return (Range){lesser(a.low, b.low), greater(a.high, b.high)};
}

static inline double form_at(Form f, State x) { return f.i * x.i + (f.v * x.v + f.one); }
static inline double form_change(Form f, State dx) { return f.i * dx.i + f.v * dx.v; }
static inline Form form_times(Form f, double k) { return (Form){k * f.i, k * f.v, k * f.one}; }
static inline Form form_plus(Form f, double k) { return (Form){f.i, f.v, f.one + k}; }

/* f + k g */
static inline Form form_add(Form f, double k, Form g)
{
    return (Form){f.i + k * g.i, f.v + k * g.v, f.one + k * g.one};
}

/* The slope of f, given the slope of the state. */
static inline Form form_slope(Form f, const Map *slope)
{
    return form_add(form_times(slope->i, f.i), f.v, slope->v);
}

/* f(map(x)) */
static inline Form form_after(Form f, const Map *map)
{
    return form_plus(form_slope(f, map), f.one);
}

static inline State map_at(const Map *m, State x)
{
    return (State){form_at(m->i, x), form_at(m->v, x)};
}

static inline State map_change(const Map *m, State dx)
{
    return (State){form_change(m->i, dx), form_change(m->v, dx)};
}

/* x + k dx */
static inline State state_add(State x, double k, State dx)
{
    return (State){x.i + k * dx.i, x.v + k * dx.v};
}

static inline void moments_add(Moments *m, double seconds, State x)
{
    double i = seconds * x.i, v = seconds * x.v;
    m->t += seconds;
    m->i += i;
    m->v += v;
    m->ii += i * x.i;
    m->iv += i * x.v;
    m->vv += v * x.v;
}

/* The integral of f. */
static inline double integral(Form f, const Moments *m)
{
    return f.i * m->i + f.v * m->v + f.one * m->t;
}

/* The integrals of f i, f v and f, with which `dot` gives that of f times any other form. */
static inline Form weighted(Form f, const Moments *m)
{
    return (Form){f.i * m->ii + f.v * m->iv + f.one * m->i,
                  f.i * m->iv + f.v * m->vv + f.one * m->v, integral(f, m)};
}

static inline double dot(Form f, Form g) { return f.i * g.i + f.v * g.v + f.one * g.one; }
static inline double integral_of_square(Form f, const Moments *m) { return dot(f, weighted(f, m)); }

#endif

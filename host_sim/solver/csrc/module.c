/* The Python binding: checks each value by name, and releases the GIL while solving. */
#include <Python.h>

#include <stddef.h>
#include <stdio.h>

#include "converter.h"

#define LONGEST_SPAN 1e10
#define HIGHEST_STEP 1e9

typedef struct {
    const char *name;
    size_t offset;
    double low, high;
} Field;

#define FIELD(type, name, low, high) {#name, offsetof(type, name), low, high}
#define END {NULL, 0, 0, 0}

static const Field PARTS[] = {
    FIELD(Parts, v_supply, 0, 1e3),     FIELD(Parts, r_sense, 0, 1e3),
    FIELD(Parts, r_winding, 1e-3, 1e3), FIELD(Parts, inductance, 1e-8, 1),
    FIELD(Parts, r_switch, 1e-4, 1e5),  FIELD(Parts, v_diode, 0, 1e3),
    FIELD(Parts, r_diode, 0, 1e7),      FIELD(Parts, capacitance, 1e-10, 1),
    FIELD(Parts, esr, 0, 1e2),          FIELD(Parts, g_shunt, 0, 1e4),
    FIELD(Parts, r_return, 0, 1e6),     FIELD(Parts, v_clamp, 0, 1e3),
    FIELD(Parts, g_clamp, 0, 1e4),      FIELD(Parts, v_body, 0, 1e3),
    FIELD(Parts, core, 0, 1),           FIELD(Parts, t_opening, 0, 1),
    FIELD(Parts, t_closing, 0, 1),      FIELD(Parts, t_recovery, 0, 1e-3),
    END,
};

static const Field HYSTERETIC[] = {
    FIELD(Hysteretic, i_valley, 0, 1e3),
    FIELD(Hysteretic, i_peak, 0, 1e3),
    FIELD(Hysteretic, delay, 1e-9, 1e-4),
    END,
};

static const Field CLOCKED[] = {
    FIELD(Clocked, period, 1e-7, 1e-3),
    FIELD(Clocked, max_duty, 0.01, 0.999),
    FIELD(Clocked, min_on, 1e-9, 1e-4),
    FIELD(Clocked, blanking, 0, 1e-4),
    FIELD(Clocked, r_cs, 1e-4, 1e3),
    FIELD(Clocked, ramp_offset, 0, 1e3),
    FIELD(Clocked, ramp_slope, 0, 1e10),
    FIELD(Clocked, v_limit, 1e-3, 1e2),
    FIELD(Clocked, v_offset, 0, 1e2),
    FIELD(Clocked, sense_gain, 1e-2, 1e3),
    FIELD(Clocked, v_reference, 1e-3, 1e2),
    FIELD(Clocked, r_feedback, 0, 1e5),
    FIELD(Clocked, gm, 1e-7, 1),
    FIELD(Clocked, i_max, 1e-8, 1),
    FIELD(Clocked, r_out, 1e3, 1e12),
    FIELD(Clocked, r_comp, 0, 1e8),
    FIELD(Clocked, c_comp, 1e-12, 1e-3),
    FIELD(Clocked, c_pin, 0, 1e-3),
    FIELD(Clocked, v_comp_max, 0.1, 1e2),
    END,
};

static const Field GATE[] = {
    FIELD(Gate, enabled, 0, 1),
    FIELD(Gate, always_connected, 0, 1),
    FIELD(Gate, period, 0, LONGEST_SPAN),
    FIELD(Gate, duty, 0, 1),
    FIELD(Gate, phase, 0, 1),
    END,
};

static const Field LIMITS[] = {
    FIELD(Limits, v_out_low, -INFINITY, 1e12), FIELD(Limits, v_out_high, 0, INFINITY),
    FIELD(Limits, i_inductor, 0, INFINITY),    FIELD(Limits, i_string, 0, INFINITY),
    FIELD(Limits, hold_off, 0, 1e3),           END,
};

typedef struct {
    PyObject_HEAD
    bool running;
    Converter converter;
} Object;

static bool in_range(const char *name, double value, double low, double high)
{
    if (value >= low && value <= high)
        return true;
    char text[160];
    snprintf(text, sizeof text, "%s: %g is outside the valid range, %g to %g", name, value, low,
             high);
    PyErr_SetString(PyExc_ValueError, text);
    return false;
}

/* Takes over the reference to `item`, which may be NULL after an error. */
static bool read_number(PyObject *item, const char *name, double low, double high, double *value)
{
    if (!item)
        return false;
    *value = PyFloat_AsDouble(item);
    Py_DECREF(item);
    if (*value == -1 && PyErr_Occurred()) {
        PyErr_Format(PyExc_ValueError, "%s: expected a number", name);
        return false;
    }
    return in_range(name, *value, low, high);
}

/* Fill a struct from the attributes of the same names. */
static bool read_fields(PyObject *source, const Field *field, void *target)
{
    for (; field->name; field++) {
        double *value = (double *)((char *)target + field->offset);
        if (!read_number(PyObject_GetAttrString(source, field->name), field->name, field->low,
                         field->high, value))
            return false;
    }
    return true;
}

/* A tuple of (volts, value) pairs in rising order. If `steepens`, the values rise too. */
static bool read_steps(PyObject *source, const char *name, double most, bool steepens, Steps *steps)
{
    PyObject *pairs = PyObject_GetAttrString(source, name);
    if (!pairs)
        return false;
    Py_ssize_t count = PyTuple_Check(pairs) ? PyTuple_Size(pairs) : 0;
    bool good = count >= 1 && count <= MOST_STEPS;
    for (int n = 0; good && n < count; n++) {
        PyObject *pair = PyTuple_GetItem(pairs, n);
        good = PyTuple_Check(pair) && PyTuple_Size(pair) == 2 &&
               read_number(PySequence_GetItem(pair, 0), name, n ? steps->from[n - 1] : 0,
                           HIGHEST_STEP, &steps->from[n]) &&
               read_number(PySequence_GetItem(pair, 1), name,
                           n && steepens ? steps->value[n - 1] : 0, most, &steps->value[n]);
    }
    Py_DECREF(pairs);
    if (good)
        steps->count = (int)count;
    else if (!PyErr_Occurred())
        PyErr_Format(PyExc_ValueError, "%s: expected a tuple of 1 to %d pairs", name, MOST_STEPS);
    return good;
}

/* NULL, with an exception, while another thread is inside `run`. */
static Converter *claim(PyObject *self)
{
    if (!((Object *)self)->running)
        return &((Object *)self)->converter;
    PyErr_SetString(PyExc_RuntimeError, "the converter is running in another thread");
    return NULL;
}

static PyObject *pass_parts(PyObject *self, PyObject *source,
                            void (*take)(Converter *, const Parts *))
{
    Parts parts = {0};
    Converter *c;
    if (!read_fields(source, PARTS, &parts) ||
        !read_steps(source, "string", 1e4, true, &parts.string) ||
        !read_steps(source, "to_ground", 1e-4, false, &parts.to_ground) ||
        !read_steps(source, "to_output", 1e-4, false, &parts.to_output) || !(c = claim(self)))
        return NULL;
    take(c, &parts);
    Py_RETURN_NONE;
}

static PyObject *set_parts(PyObject *self, PyObject *source)
{
    return pass_parts(self, source, converter_set_parts);
}

static PyObject *adjust_parts(PyObject *self, PyObject *source)
{
    return pass_parts(self, source, converter_adjust_parts);
}

static PyObject *set_law(PyObject *self, PyObject *source)
{
    Converter *c;
    if (((Object *)self)->converter.boost.control.is_clocked) {
        Clocked law;
        if (!read_fields(source, CLOCKED, &law) || !(c = claim(self)))
            return NULL;
        converter_set_clocked(c, &law);
    } else {
        Hysteretic law;
        if (!read_fields(source, HYSTERETIC, &law) ||
            !in_range("i_valley", law.i_valley, 0, law.i_peak) || !(c = claim(self)))
            return NULL;
        converter_set_hysteretic(c, &law);
    }
    Py_RETURN_NONE;
}

static PyObject *set_gate(PyObject *self, PyObject *source)
{
    Gate gate;
    Converter *c;
    if (!read_fields(source, GATE, &gate) ||
        (gate.period > 0 && !in_range("period", gate.period, 1e-9, LONGEST_SPAN)) ||
        !(c = claim(self)))
        return NULL;
    converter_set_gate(c, &gate);
    Py_RETURN_NONE;
}

static PyObject *set_limits(PyObject *self, PyObject *source)
{
    Limits limits;
    Converter *c;
    if (!read_fields(source, LIMITS, &limits) || !(c = claim(self)))
        return NULL;
    converter_set_limits(c, &limits);
    Py_RETURN_NONE;
}

static PyObject *apply(PyObject *self, void (*action)(Converter *))
{
    Converter *c = claim(self);
    if (!c)
        return NULL;
    action(c);
    Py_RETURN_NONE;
}

static PyObject *rest(PyObject *self, PyObject *Py_UNUSED(none))
{
    return apply(self, converter_rest);
}

static PyObject *discharge_comp(PyObject *self, PyObject *Py_UNUSED(none))
{
    return apply(self, converter_discharge_comp);
}

/* In the order of `Span` in records.py. */
static PyObject *span_of(const Sums *s, long long cycles_solved)
{
    double extremes[] = {s->led.low, s->led.high, s->v_out.low, s->v_out.high, s->i_peak};
    int numbers = SUM_COUNT + (int)(sizeof extremes / sizeof *extremes);
    PyObject *span = PyTuple_New(numbers + 1);
    for (int n = 0; span && n <= numbers; n++) {
        PyObject *item = n == numbers    ? PyLong_FromLongLong(cycles_solved)
                         : n < SUM_COUNT ? PyFloat_FromDouble(s->of[n])
                                         : PyFloat_FromDouble(extremes[n - SUM_COUNT]);
        if (!item || PyTuple_SetItem(span, n, item) < 0)
            Py_CLEAR(span);
    }
    return span;
}

static PyObject *run(PyObject *self, PyObject *args)
{
    double seconds;
    long work;
    Converter *c;
    if (!PyArg_ParseTuple(args, "dl", &seconds, &work) ||
        !in_range("seconds", seconds, 0, LONGEST_SPAN) || !in_range("work", (double)work, 1, 1e7) ||
        !(c = claim(self)))
        return NULL;

    Sums s;
    Stop stop;
    c->boost.cycles_solved = 0;
    ((Object *)self)->running = true;
    Py_BEGIN_ALLOW_THREADS
    stop = converter_run(c, &seconds, work, &s);
    Py_END_ALLOW_THREADS((Object *)self)
    ->running = false;

    return Py_BuildValue("idN", (int)stop, seconds, span_of(&s, c->boost.cycles_solved));
}

static PyObject *state(PyObject *self, PyObject *Py_UNUSED(none))
{
    const Converter *c = claim(self);
    if (!c)
        return NULL;
    const Boost *b = &c->boost;
    return Py_BuildValue("dddddddd", b->x.i, b->x.v, boost_v_out(b), boost_string_current(b),
                         b->control.comp.pin, b->control.last_period, c->inductor_alarm.value,
                         c->string_alarm.value);
}

static PyObject *settling_time(PyObject *self, PyObject *Py_UNUSED(none))
{
    double seconds;
    const Converter *c = claim(self);
    if (!c)
        return NULL;
    if (!converter_settling_time(c, &seconds))
        Py_RETURN_NONE;
    return PyFloat_FromDouble(seconds);
}

static PyObject *copy(PyObject *self, PyObject *args, PyObject *keywords)
{
    static char *names[] = {"may_skip", NULL};
    int may_skip;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "$p", names, &may_skip))
        return NULL;
    PyObject *twin = PyType_GenericAlloc(Py_TYPE(self), 0);
    const Converter *c = twin ? claim(self) : NULL;
    if (!c) {
        Py_XDECREF(twin);
        return NULL;
    }
    ((Object *)twin)->converter = *c;
    ((Object *)twin)->converter.may_skip = may_skip;
    return twin;
}

static bool succeeded(PyObject *result)
{
    Py_XDECREF(result);
    return result != NULL;
}

static PyObject *create(PyTypeObject *type, PyObject *args, PyObject *keywords)
{
    static char *names[] = {"parts", "law", "clocked", "may_skip", NULL};
    PyObject *parts, *law;
    int clocked, may_skip;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "OO$pp", names, &parts, &law, &clocked,
                                     &may_skip))
        return NULL;
    PyObject *self = PyType_GenericAlloc(type, 0);
    if (!self)
        return NULL;
    converter_init(&((Object *)self)->converter, clocked, may_skip);
    if (!succeeded(set_parts(self, parts)) || !succeeded(set_law(self, law)))
        Py_CLEAR(self);
    return self;
}

static PyMethodDef methods[] = {
    {"set_parts", set_parts, METH_O, NULL},
    {"adjust_parts", adjust_parts, METH_O, NULL},
    {"set_law", set_law, METH_O, NULL},
    {"set_gate", set_gate, METH_O, NULL},
    {"set_limits", set_limits, METH_O, NULL},
    {"rest", rest, METH_NOARGS, NULL},
    {"discharge_comp", discharge_comp, METH_NOARGS, NULL},
    {"run", run, METH_VARARGS, NULL},
    {"state", state, METH_NOARGS, NULL},
    {"settling_time", settling_time, METH_NOARGS, NULL},
    {"copy", (PyCFunction)(void (*)(void))copy, METH_VARARGS | METH_KEYWORDS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot slots[] = {{Py_tp_new, create}, {Py_tp_methods, methods}, {0, NULL}};

static PyType_Spec spec = {"host_sim.solver._native.Converter", sizeof(Object), 0,
                           Py_TPFLAGS_DEFAULT, slots};

static int add_type(PyObject *module)
{
    PyObject *type = PyType_FromSpec(&spec);
    int status = PyModule_AddObjectRef(module, "Converter", type);
    Py_XDECREF(type);
    return status;
}

static PyModuleDef_Slot module_slots[] = {{Py_mod_exec, add_type}, {0, NULL}};

static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_native", .m_slots = module_slots};

PyMODINIT_FUNC PyInit__native(void) { return PyModuleDef_Init(&module); }

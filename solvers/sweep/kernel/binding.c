/*
 * The kernel as a Python module. It only tells legal input from the rest: Python has the one
 * set of error messages, and gets every call that is not plainly legal.
 */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "kernel.h"

static const struct path *path;
static PyObject *pack_rules, *slow_deficiency, *incompletable; /* given by bind() */
static PyObject *parameters[3], *default_rules;

/* Callers nearly always repeat their rules, so the last are kept unpacked. */
static PyObject *last_rules;
static struct rules last_unpacked;

/*
 * CPython keeps its small integers in an array, so a count can be read from an item's address
 * without following it. The layout is checked on import. Without it this stays 0, no
 * address matches, and Python reads the lists.
 */
static uintptr_t address_of_zero;
enum { INTEGER_SHIFT = 5, SMALL_INTEGERS = 8 };

static void find_small_integers(void)
{
    uintptr_t zero = (uintptr_t)PyLong_FromLong(0);
    /* The references are kept, so nothing else can ever have these addresses. */
    for (long n = 1; n < SMALL_INTEGERS; n++)
        if ((uintptr_t)PyLong_FromLong(n) != zero + (n << INTEGER_SHIFT))
            return;
    address_of_zero = zero;
}

static bool read_items(PyObject *const *items, Py_ssize_t length, uint8_t *counts)
{
    uintptr_t seen = 0;
    for (Py_ssize_t i = 0; i < length; i++) {
        uintptr_t offset = (uintptr_t)items[i] - address_of_zero;
        counts[i] = (uint8_t)(offset >> INTEGER_SHIFT);
        seen |= offset;
    }
    return !(seen & ~(uintptr_t)((SMALL_INTEGERS - 1) << INTEGER_SHIFT));
}

/* Native integers of any width and stride. All bytes but the lowest must be zero. */
static bool read_buffer(const Py_buffer *view, uint8_t *counts)
{
    const char *format = view->format ? view->format : "B";
    if (view->ndim != 1 || (view->shape[0] != KINDS && view->shape[0] != NUMBER_KINDS) ||
        !format[0] || format[1] || !strchr("bBhHiIlLqQ", format[0]))
        return false;
    Py_ssize_t stride = view->strides ? view->strides[0] : view->itemsize;
    uint8_t high = 0;
    for (Py_ssize_t i = 0; i < view->shape[0]; i++) {
        const uint8_t *item = (const uint8_t *)view->buf + i * stride;
        counts[i] = item[0];
        for (Py_ssize_t byte = 1; byte < view->itemsize; byte++)
            high |= item[byte];
    }
    return !high;
}

static bool read_counts(PyObject *object, uint8_t *counts)
{
    memset(counts, 0, PADDED);
    if (PyList_CheckExact(object) || PyTuple_CheckExact(object)) {
        PyObject *const *items = PySequence_Fast_ITEMS(object);
        if (Py_SIZE(object) == KINDS)
            return read_items(items, KINDS, counts);
        return Py_SIZE(object) == NUMBER_KINDS && read_items(items, NUMBER_KINDS, counts);
    }
    Py_buffer view;
    if (PyObject_GetBuffer(object, &view, PyBUF_RECORDS_RO) < 0) {
        PyErr_Clear();
        return false;
    }
    bool read = read_buffer(&view, counts);
    PyBuffer_Release(&view);
    return read;
}

/* A converter for "O&". */
static int unpack_rules(PyObject *packed, void *address)
{
    struct rules *rules = address;
    if (!PyBytes_Check(packed) || PyBytes_GET_SIZE(packed) != sizeof *rules ||
        ((struct rules *)PyBytes_AS_STRING(packed))->melds > MOST_MELDS) {
        PyErr_SetString(PyExc_ValueError, "these are not packed rules");
        return 0;
    }
    memcpy(rules, PyBytes_AS_STRING(packed), sizeof *rules);
    return 1;
}

static bool remember_rules(PyObject *rules)
{
    PyObject *packed = PyObject_CallOneArg(pack_rules, rules);
    bool unpacked = packed && unpack_rules(packed, &last_unpacked);
    Py_XDECREF(packed);
    if (unpacked)
        Py_XSETREF(last_rules, Py_NewRef(rules));
    return unpacked;
}

/* Put the arguments in the order of `parameters`, or fail if the call is at all unusual. */
static bool sort_arguments(PyObject *const *args, Py_ssize_t given, PyObject *names,
                           PyObject **sorted)
{
    if (given > 3)
        return false;
    for (Py_ssize_t i = 0; i < given; i++)
        sorted[i] = args[i];
    for (Py_ssize_t n = 0; names && n < PyTuple_GET_SIZE(names); n++) {
        PyObject *name = PyTuple_GET_ITEM(names, n);
        Py_ssize_t i = given;
        while (i < 3 && name != parameters[i] && PyUnicode_Compare(name, parameters[i]))
            i++;
        if (i == 3)
            return false;
        sorted[i] = args[given + n];
    }
    return sorted[0] != NULL;
}

static PyObject *fast_deficiency(PyObject *Py_UNUSED(module), PyObject *const *args,
                                 Py_ssize_t given, PyObject *names)
{
    PyObject *sorted[3] = {NULL, Py_None, default_rules};
    uint8_t hand[PADDED], kb[PADDED];
    if (!slow_deficiency)
        return PyErr_Format(PyExc_RuntimeError, "bind() has not been called");
    if (sort_arguments(args, given, names, sorted) && read_counts(sorted[0], hand) &&
        (sorted[1] == Py_None || read_counts(sorted[1], kb))) {
        /* A loop, since letting go of the old rules can run code that calls with others. */
        while (sorted[2] != last_rules)
            if (!remember_rules(sorted[2]))
                return NULL;
        int cost = path->one(hand, sorted[1] == Py_None ? NULL : kb, &last_unpacked);
        if (cost != ILLEGAL)
            return cost == NEVER ? Py_NewRef(incompletable) : PyLong_FromLong(cost);
    }
    return PyObject_Vectorcall(slow_deficiency, args, given, names);
}

static PyObject *one(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *hand, *kb;
    uint8_t counts[2][PADDED];
    struct rules rules;
    if (!PyArg_ParseTuple(args, "OOO&", &hand, &kb, unpack_rules, &rules))
        return NULL;
    int cost = read_counts(hand, counts[0]) && read_counts(kb, counts[1])
                   ? path->one(counts[0], counts[1], &rules)
                   : ILLEGAL;
    return cost == ILLEGAL ? PyErr_Format(PyExc_ValueError, "illegal position")
                           : PyLong_FromLong(cost);
}

static PyObject *many(PyObject *Py_UNUSED(module), PyObject *args)
{
    int job;
    Py_buffer hands, kbs, numbers, tiles;
    struct rules rules;
    if (!PyArg_ParseTuple(args, "iy*z*O&w*w*", &job, &hands, &kbs, unpack_rules, &rules, &numbers,
                          &tiles))
        return NULL;
    PyObject *result;
    Py_ssize_t rows = hands.len / KINDS;
    if (job < DEFICIENCY || job > DISCARDS || hands.len % KINDS ||
        (kbs.buf && kbs.len != hands.len) || numbers.len != (job == DISCARDS ? hands.len : rows) ||
        tiles.len != (job == DEFICIENCY ? 0 : hands.len)) {
        result = PyErr_Format(PyExc_ValueError, "the buffers do not fit the job");
    } else {
        struct batch batch = {job, rows, hands.buf, kbs.buf, numbers.buf, tiles.buf};
        const struct path *chosen = path;
        PyThreadState *thread = PyEval_SaveThread();
        ptrdiff_t done = chosen->many(&batch, &rules);
        PyEval_RestoreThread(thread);
        result = done < 0 ? PyErr_NoMemory() : PyLong_FromSsize_t(done);
    }
    PyBuffer_Release(&hands);
    PyBuffer_Release(&kbs);
    PyBuffer_Release(&numbers);
    PyBuffer_Release(&tiles);
    return result;
}

static PyObject *bind_python(PyObject *Py_UNUSED(module), PyObject *args)
{
    PyObject *pack, *slow, *infinity;
    if (!PyArg_ParseTuple(args, "OOO", &pack, &slow, &infinity))
        return NULL;
    Py_XSETREF(incompletable, Py_NewRef(infinity));
    Py_XSETREF(pack_rules, Py_NewRef(pack));
    Py_XSETREF(slow_deficiency, Py_NewRef(slow));
    Py_RETURN_NONE;
}

static PyObject *select_path(PyObject *Py_UNUSED(module), PyObject *name)
{
    for (const struct path *const *each = usable_paths(); *each; each++)
        if (PyUnicode_Check(name) && !PyUnicode_CompareWithASCIIString(name, (*each)->name)) {
            path = *each;
            Py_RETURN_NONE;
        }
    return PyErr_Format(PyExc_ValueError, "no usable path is named %R", name);
}

static PyObject *paths(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PyObject *names = PyList_New(0);
    for (const struct path *const *each = usable_paths(); names && *each; each++) {
        PyObject *name = PyUnicode_FromString((*each)->name);
        if (!name || PyList_Append(names, name) < 0)
            Py_CLEAR(names);
        Py_XDECREF(name);
    }
    return names;
}

static PyMethodDef methods[] = {
    {"fast_deficiency", (PyCFunction)(void (*)(void))fast_deficiency, METH_FASTCALL | METH_KEYWORDS,
     "fast_deficiency(hand, kb=None, rules='standard')\n--\n\n"
     "Return the exact deficiency of a hand given as counts, at the least cost a call.\n\n"
     "hand and kb are 34 or 27 counts: a list, a tuple, bytes or an integer array.\n"
     "Without kb, nothing is gone. Errors are those of deficiency()."},
    {"one", one, METH_VARARGS, NULL},
    {"many", many, METH_VARARGS, NULL},
    {"bind", bind_python, METH_VARARGS, NULL},
    {"select", select_path, METH_O, NULL},
    {"paths", paths, METH_NOARGS, NULL},
    {0},
};

PyMODINIT_FUNC PyInit__kernel(void)
{
    static PyModuleDef module = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1,
                                 .m_methods = methods};
    path = usable_paths()[0];
    find_small_integers();
    if (!(default_rules = PyUnicode_InternFromString("standard")) ||
        !(parameters[0] = PyUnicode_InternFromString("hand")) ||
        !(parameters[1] = PyUnicode_InternFromString("kb")) ||
        !(parameters[2] = PyUnicode_InternFromString("rules")))
        return NULL;
    return PyModule_Create(&module);
}

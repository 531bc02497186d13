/*
 * The kernel as a Python module. It only tells legal input from the rest: Python has the one
 * set of error messages, and gets every call that is not plainly legal.
 */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "counts.h"

/* The objects that the module keeps. The first five are given by bind(), in this order. */
enum {
    SLOW_CALLS, /* one for each job */
    PACK_RULES = SLOW_CALLS + 3,
    INCOMPLETABLE,
    NAMES, /* of the three parameters */
    MASK = NAMES + 3,
    DEFAULT_RULES,
    LAST_RULES, /* callers nearly always repeat their rules, so the last are kept unpacked */
    OBJECTS,
};

/* Each interpreter has its own. */
struct state {
    PyObject *objects[OBJECTS];
    struct rules last_rules;
    struct reader reader;
    const struct path *path;
};

/* A converter for "O&". */
static int unpack_rules(PyObject *packed, void *address)
{
    struct rules *rules = address;
    if (PyBytes_Check(packed) && PyBytes_GET_SIZE(packed) == sizeof *rules) {
        const struct rules *given = (struct rules *)PyBytes_AS_STRING(packed);
        if (given->melds <= MOST_MELDS && given->voids < 2 << NO_VOID) {
            *rules = *given;
            return 1;
        }
    }
    PyErr_SetString(PyExc_ValueError, "these are not packed rules");
    return 0;
}

static bool remember_rules(struct state *state, PyObject *rules)
{
    PyObject *packed = PyObject_CallOneArg(state->objects[PACK_RULES], rules);
    bool unpacked = packed && unpack_rules(packed, &state->last_rules);
    Py_XDECREF(packed);
    if (unpacked)
        Py_XSETREF(state->objects[LAST_RULES], Py_NewRef(rules));
    return unpacked;
}

/* Put the arguments in the order of the parameters, or fail if the call is at all unusual. */
static bool sort_arguments(PyObject *const *parameters, PyObject *const *args, Py_ssize_t given,
                           PyObject *names, PyObject **sorted)
{
    if (given > 3)
        return false;
    for (Py_ssize_t i = 0; i < given; i++)
        sorted[i] = args[i];
    for (Py_ssize_t n = 0; names && n < PyTuple_GET_SIZE(names); n++) {
        PyObject *name = PyTuple_GET_ITEM(names, n);
        Py_ssize_t i = given;
        while (i < 3 && name != parameters[i])
            i++;
        /* A name that was built at run time is equal, and not the same. */
        for (Py_ssize_t other = given; i == 3 && other < 3; other++)
            if (!PyUnicode_Compare(name, parameters[other]))
                i = other;
        if (i == 3)
            return false;
        sorted[i] = args[given + n];
    }
    return sorted[0] != NULL;
}

static PyObject *number_of(struct state *state, uint8_t cost)
{
    return cost == NEVER ? Py_NewRef(state->objects[INCOMPLETABLE]) : PyLong_FromLong(cost);
}

/* Make a tuple of new references, of which only the last may be NULL. */
static inline PyObject *tuple_of(int size, PyObject *const *items)
{
    PyObject *tuple = items[size - 1] ? PyTuple_New(size) : NULL;
    for (int i = 0; i < size; i++)
        if (tuple)
            PyTuple_SET_ITEM(tuple, i, items[i]);
        else
            Py_XDECREF(items[i]);
    return tuple;
}

/* By deficiency, then by most useful copies, then by kind. */
static inline int rank_of(struct outlook one) { return one.cost << 16 | (255 - one.live) << 8 | one.kind; }

static PyObject *ranked(struct state *state, const struct outlook *outlooks, int choices)
{
    int ranks[KINDS];
    PyObject *list = PyList_New(choices);
    for (int i = 0; i < choices; i++)
        ranks[i] = rank_of(outlooks[i]);
    for (int i = 0; list && i < choices; i++) {
        struct outlook one = outlooks[i];
        int place = 0;
        for (int other = 0; other < choices; other++)
            place += ranks[other] < ranks[i];
        PyObject *tuple = tuple_of(4, (PyObject *[]){PyLong_FromLong(one.kind), number_of(state, one.cost),
                                                     PyLong_FromLong(one.live),
                                                     PyLong_FromUnsignedLongLong(one.useful)});
        if (tuple)
            PyList_SET_ITEM(list, place, tuple);
        else
            Py_CLEAR(list);
    }
    return list;
}

static inline PyObject *result_of(struct state *state, enum job job, const struct outlook *outlooks,
                                  int choices)
{
    if (job == DISCARDS)
        return ranked(state, outlooks, choices);
    PyObject *number = number_of(state, outlooks->cost);
    return job == DEFICIENCY
               ? number
               : tuple_of(2, (PyObject *[]){number, PyLong_FromUnsignedLongLong(outlooks->useful)});
}

static struct state *bound_state(PyObject *module)
{
    struct state *state = PyModule_GetState(module);
    if (state->objects[INCOMPLETABLE])
        return state;
    PyErr_SetString(PyExc_RuntimeError, "bind() has not been called");
    return NULL;
}

static inline PyObject *fast_call(enum job job, PyObject *module, PyObject *const *args,
                                  Py_ssize_t given, PyObject *names)
{
    struct state *state = bound_state(module);
    if (!state)
        return NULL;
    PyObject *sorted[3] = {NULL, Py_None, state->objects[DEFAULT_RULES]};
    uint8_t hand[PADDED], kb[PADDED];
    struct outlook outlooks[KINDS];
    if (sort_arguments(state->objects + NAMES, args, given, names, sorted) &&
        read_counts(&state->reader, sorted[0], hand) &&
        (sorted[1] == Py_None || read_counts(&state->reader, sorted[1], kb))) {
        /* A loop, since letting go of the old rules can run code that calls with others. */
        while (sorted[2] != state->objects[LAST_RULES])
            if (!remember_rules(state, sorted[2]))
                return NULL;
        int choices = state->path->one(job, hand, sorted[1] == Py_None ? NULL : kb,
                                       &state->last_rules, outlooks);
        if (choices)
            return result_of(state, job, outlooks, choices);
    }
    return PyObject_Vectorcall(state->objects[SLOW_CALLS + job], args, given, names);
}

#define FAST_CALL(name, job) \
    static PyObject *name(PyObject *module, PyObject *const *args, Py_ssize_t given, PyObject *names) \
    { \
        return fast_call(job, module, args, given, names); \
    }
FAST_CALL(fast_deficiency, DEFICIENCY)
FAST_CALL(fast_useful, USEFUL)
FAST_CALL(fast_discards, DISCARDS)

static PyObject *one(PyObject *module, PyObject *args)
{
    struct state *state = bound_state(module);
    int job, choices = 0;
    PyObject *held, *left;
    uint8_t hand[PADDED], kb[PADDED];
    struct rules rules;
    struct outlook outlooks[KINDS];
    if (!state || !PyArg_ParseTuple(args, "iOOO&", &job, &held, &left, unpack_rules, &rules))
        return NULL;
    if (job >= DEFICIENCY && job <= DISCARDS && read_counts(&state->reader, held, hand) &&
        read_counts(&state->reader, left, kb))
        choices = state->path->one(job, hand, kb, &rules, outlooks);
    return choices ? result_of(state, job, outlooks, choices)
                   : PyErr_Format(PyExc_ValueError, "the position does not fit the job");
}

static PyObject *many(PyObject *module, PyObject *args)
{
    const struct path *path = ((struct state *)PyModule_GetState(module))->path;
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
        PyThreadState *thread = PyEval_SaveThread();
        bool all_legal = path->many(&batch, &rules);
        PyEval_RestoreThread(thread);
        result = PyBool_FromLong(all_legal);
    }
    PyBuffer_Release(&hands);
    PyBuffer_Release(&kbs);
    PyBuffer_Release(&numbers);
    PyBuffer_Release(&tiles);
    return result;
}

static PyObject *read_plain(PyObject *Py_UNUSED(module), PyObject *given)
{
    PyObject *texts = PySequence_Tuple(given);
    PyObject *rows = texts ? PyByteArray_FromStringAndSize(NULL, Py_SIZE(texts) * KINDS) : NULL;
    for (Py_ssize_t i = 0; rows && i < Py_SIZE(texts); i++) {
        uint8_t *counts = (uint8_t *)PyByteArray_AS_STRING(rows) + i * KINDS;
        if (!read_mpsz(PyTuple_GET_ITEM(texts, i), counts))
            memset(counts, UINT8_MAX, KINDS);
    }
    Py_XDECREF(texts);
    return rows;
}

static PyObject *bind_python(PyObject *module, PyObject *args)
{
    struct state *state = PyModule_GetState(module);
    if (PyTuple_GET_SIZE(args) != NAMES)
        return PyErr_Format(PyExc_TypeError, "bind() takes %d arguments", NAMES);
    for (int i = 0; i < NAMES; i++)
        Py_XSETREF(state->objects[i], Py_NewRef(PyTuple_GET_ITEM(args, i)));
    Py_RETURN_NONE;
}

static PyObject *select_path(PyObject *module, PyObject *name)
{
    for (const struct path *path = usable_paths(); path->name; path++)
        if (PyUnicode_Check(name) && !PyUnicode_CompareWithASCIIString(name, path->name)) {
            ((struct state *)PyModule_GetState(module))->path = path;
            Py_RETURN_NONE;
        }
    return PyErr_Format(PyExc_ValueError, "no usable path is named %R", name);
}

static PyObject *paths(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    PyObject *names = PyList_New(0);
    for (const struct path *path = usable_paths(); names && path->name; path++) {
        PyObject *name = PyUnicode_FromString(path->name);
        if (!name || PyList_Append(names, name) < 0)
            Py_CLEAR(names);
        Py_XDECREF(name);
    }
    return names;
}

#define FAST_METHOD(name, text) \
    {#name, (PyCFunction)(void (*)(void))name, METH_FASTCALL | METH_KEYWORDS, \
     #name "(hand, kb=None, rules='standard')\n--\n\n" text "\n\n" \
     "hand and kb are 34 or 27 counts: a list, a tuple, bytes or an array.\n" \
     "Without kb, nothing is gone. Errors are those of deficiency()."}

static PyMethodDef methods[] = {
    FAST_METHOD(fast_deficiency,
                "Return the exact deficiency of a hand given as counts, at the least cost a call."),
    FAST_METHOD(fast_useful, "Return (deficiency, mask) for 3n+1 counts. Bit k of the mask is set\n"
                             "if drawing kind k lowers the deficiency."),
    FAST_METHOD(fast_discards,
                "Return (kind, deficiency, useful_count, mask) after each discard from 3n+2\n"
                "counts, in the order of analyze()."),
    {"one", one, METH_VARARGS, NULL},
    {"many", many, METH_VARARGS, NULL},
    {"read_plain", read_plain, METH_O, NULL},
    {"bind", bind_python, METH_VARARGS, NULL},
    {"select", select_path, METH_O, NULL},
    {"paths", paths, METH_NOARGS, NULL},
    {0},
};

static int start(PyObject *module)
{
    static const char *const texts[] = {"hand", "kb", "rules", "mask", "standard"};
    struct state *state = PyModule_GetState(module);
    for (int i = NAMES; i <= DEFAULT_RULES; i++)
        if (!(state->objects[i] = PyUnicode_InternFromString(texts[i - NAMES])))
            return -1;
    state->reader = (struct reader){.zero = find_zero(), .mask = state->objects[MASK]};
    state->path = usable_paths();
    return 0;
}

static int traverse(PyObject *module, visitproc visit, void *arg)
{
    for (int i = 0; i < OBJECTS; i++)
        Py_VISIT(((struct state *)PyModule_GetState(module))->objects[i]);
    return 0;
}

static int clear(PyObject *module)
{
    PyObject **objects = ((struct state *)PyModule_GetState(module))->objects;
    /* First of all, since a call looks at it to tell whether the module is bound. */
    Py_CLEAR(objects[INCOMPLETABLE]);
    for (int i = 0; i < OBJECTS; i++)
        Py_CLEAR(objects[i]);
    return 0;
}

static void release(void *module) { clear(module); }

PyMODINIT_FUNC PyInit__kernel(void)
{
    static PyModuleDef_Slot slots[] = {
        {Py_mod_exec, start},
#ifdef Py_mod_multiple_interpreters
        {Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED},
#endif
        {0},
    };
    static PyModuleDef module = {
        PyModuleDef_HEAD_INIT, .m_name = "_kernel",    .m_size = sizeof(struct state),
        .m_methods = methods,  .m_slots = slots,       .m_traverse = traverse,
        .m_clear = clear,      .m_free = release,
    };
    return PyModuleDef_Init(&module);
}

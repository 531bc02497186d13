/* The search for chances as a Python function. It takes the GIL only to ask whether to stop. */

struct waiting {
    PyThreadState *thread;
    PyObject *check; /* raises if the caller no longer wants the answer */
};

static bool should_stop(void *context)
{
    struct waiting *waiting = context;
    PyEval_RestoreThread(waiting->thread);
    PyObject *result = PyErr_CheckSignals() ? NULL : PyObject_CallNoArgs(waiting->check);
    Py_XDECREF(result);
    waiting->thread = PyEval_SaveThread();
    return !result;
}

static PyObject *chances_by_kind(const struct answer *answer)
{
    PyObject *found = PyDict_New();
    for (int kind = 0; found && kind <= NO_DISCARD; kind++) {
        if (!(answer->valued >> kind & 1))
            continue;
        PyObject *key = PyLong_FromLong(kind);
        PyObject *values = Py_BuildValue("ff", answer->win[kind], answer->ready[kind]);
        if (!values || PyDict_SetItem(found, key, values) < 0)
            Py_CLEAR(found);
        Py_DECREF(key);
        Py_XDECREF(values);
    }
    return found;
}

static PyObject *search_chances(PyObject *module, PyObject *args)
{
    struct state *state = PyModule_GetState(module);
    PyObject *held, *left;
    uint8_t hand[PADDED], kb[PADDED];
    struct rules rules;
    struct symbols symbols;
    struct waiting waiting;
    struct answer answer;
    struct query query = {hand, kb, &rules, .symbols = &symbols, .should_stop = should_stop,
                          .context = &waiting};
    Py_ssize_t bounds;
    int may_decline;
    unsigned long long limit;
    if (!PyArg_ParseTuple(args, "SSO&y#iipKO", &held, &left, unpack_rules, &rules, &query.bounds,
                          &bounds, &query.nearest, &query.draws, &may_decline, &limit,
                          &waiting.check))
        return NULL;
    query.may_decline = may_decline;
    query.limit = limit;
    /* Python's allocator promises less alignment than a print may want. */
    memcpy(&symbols, state->symbols, sizeof symbols);

    enum ending ending = NO_POSITION;
    if (bounds == NO_DISCARD + 1 && read_counts(&state->reader, held, hand) &&
        read_counts(&state->reader, left, kb)) {
        const struct path *path = state->path;
        waiting.thread = PyEval_SaveThread();
        ending = path->chances(&query, &answer);
        PyEval_RestoreThread(waiting.thread);
    }
    switch (ending) {
    case STOPPED: return NULL;
    case OUT_OF_MEMORY: return PyErr_NoMemory();
    case NO_POSITION: return PyErr_Format(PyExc_ValueError, "the bounds do not fit the position");
    default: return Py_BuildValue("NK", chances_by_kind(&answer), (unsigned long long)answer.work);
    }
}

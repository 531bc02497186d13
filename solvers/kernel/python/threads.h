/* Threads for a search, from Python's own portable layer. They never touch the interpreter. */

enum { MOST_THREADS = 32 };

struct helper {
    void (*job)(void *work, bool is_first);
    void *work;
    PyThread_type_lock busy;
};

static void help(void *context)
{
    struct helper *helper = context;
    helper->job(helper->work, false);
    PyThread_release_lock(helper->busy);
}

static bool start_helper(struct helper *helper)
{
    if (!(helper->busy = PyThread_allocate_lock()))
        return false;
    PyThread_acquire_lock(helper->busy, WAIT_LOCK);
    if (PyThread_start_new_thread(help, helper) != PYTHREAD_INVALID_THREAD_ID)
        return true;
    PyThread_release_lock(helper->busy);
    PyThread_free_lock(helper->busy);
    return false;
}

/* This thread works too, and does it all if no other can start. */
static void run_together(int threads, void (*job)(void *work, bool is_first), void *work)
{
    struct helper helpers[MOST_THREADS];
    int started = 0;
    for (; started < threads - 1 && started < MOST_THREADS - 1; started++) {
        helpers[started] = (struct helper){job, work, NULL};
        if (!start_helper(&helpers[started]))
            break;
    }
    job(work, true);
    while (started--) {
        PyThread_acquire_lock(helpers[started].busy, WAIT_LOCK);
        PyThread_release_lock(helpers[started].busy);
        PyThread_free_lock(helpers[started].busy);
    }
}

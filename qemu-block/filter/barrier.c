/* See barrier.h. */
#include "qemu-block/filter/barrier.h"

#include "vesper/queue.h"

struct VesperBarrier {
    QEMUTimerListGroup lists;
    /* The processor looks at the list without a lock, and would slip through
     * while a single timer was off it, being moved. So two take turns. */
    QEMUTimer timers[2];
    size_t current;
    int64_t at_ns;
    QEMUTimer trip;
    int64_t stood_ns; /* atomic: where the clock last stood at the barrier */
    void (*reached)(void *opaque);
    void *opaque;
};

/* QEMU tells every timer list when the processor schedules a bottom half. */
static bool processor_left_work(void)
{
    return qemu_in_vcpu_thread() && vesper_machine_locked() &&
           aio_compute_timeout(qemu_get_aio_context()) == 0;
}

static void clock_moved(void *opaque, QEMUClockType type)
{
    VesperBarrier *barrier = opaque;
    if (type != QEMU_CLOCK_VIRTUAL) {
        return;
    }
    /* A standing processor calls too, over and over, so it must have moved. */
    if (processor_left_work() && !timer_pending(&barrier->trip) &&
        qemu_clock_get_ns(type) != qatomic_read_i64(&barrier->stood_ns)) {
        timer_mod_ns(&barrier->trip, 0);
    }
    if (timerlist_expired(barrier->lists.tl[type])) {
        barrier->reached(barrier->opaque);
    }
}

VesperBarrier *vesper_barrier_new(void (*reached)(void *opaque), void *opaque)
{
    VesperBarrier *barrier = g_new0(VesperBarrier, 1);
    barrier->at_ns = VESPER_NEVER_NS;
    barrier->reached = reached;
    barrier->opaque = opaque;
    timerlistgroup_init(&barrier->lists, clock_moved, barrier);
    for (size_t i = 0; i < G_N_ELEMENTS(barrier->timers); i++) {
        timer_init_full(&barrier->timers[i], &barrier->lists, QEMU_CLOCK_VIRTUAL, SCALE_NS, 0,
                        reached, opaque);
    }
    timer_init_full(&barrier->trip, &barrier->lists, QEMU_CLOCK_VIRTUAL, SCALE_NS, 0, reached,
                    opaque);
    return barrier;
}

void vesper_barrier_free(VesperBarrier *barrier)
{
    vesper_barrier_move(barrier, VESPER_NEVER_NS);
    timer_del(&barrier->trip);
    timerlistgroup_deinit(&barrier->lists);
    g_free(barrier);
}

void vesper_barrier_move(VesperBarrier *barrier, int64_t at_ns)
{
    if (at_ns == barrier->at_ns) {
        return;
    }
    QEMUTimer *old = &barrier->timers[barrier->current];
    barrier->current = 1 - barrier->current;
    barrier->at_ns = at_ns;
    if (at_ns != VESPER_NEVER_NS) {
        timer_mod_ns(&barrier->timers[barrier->current], at_ns);
    }
    timer_del(old);
    /* The processor must work out afresh how far it may run. */
    qemu_timer_notify_cb(NULL, QEMU_CLOCK_VIRTUAL);
}

void vesper_barrier_stand(VesperBarrier *barrier, int64_t now_ns)
{
    qatomic_set_i64(&barrier->stood_ns, now_ns);
    vesper_barrier_move(barrier, now_ns);
    timer_del(&barrier->trip);
}

bool vesper_barrier_tripped(VesperBarrier *barrier)
{
    return timer_pending(&barrier->trip);
}

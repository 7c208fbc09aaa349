/* The clock, interrupts and threads, and each way in which the machine stops. */
#include <string.h>

#include "nachos-port/machine/interrupt.h"
#include "nachos-port/machine/sync.h"
#include "tests/nachos-port/boot.h"
#include "vesper/disk.h"

static char events[256];

static void note(void *letter)
{
    strncat(events, letter, 1);
}

static char letters[] = "abcd";

static void schedule_four(void *unused)
{
    (void)unused;
    interrupt_schedule(2 * MS, note, &letters[0]);
    interrupt_schedule(1 * MS, note, &letters[1]);
    interrupt_schedule(2 * MS, note, &letters[2]);
    interrupt_schedule(2 * MS, note, &letters[3]);
    interrupt_cancel(note, &letters[3]);
    const int64_t start_ns = machine_now_ns();
    thread_sleep(3600000 * MS);
    CHECK_INT(machine_now_ns() - start_ns, 3600000 * MS + INTERRUPT_TICK_NS);
}

TEST(an_idle_machine_jumps_to_each_interrupt_in_order)
{
    events[0] = '\0';
    CHECK_TEXT(boot(schedule_four, NULL), "");
    CHECK_TEXT(events, "bac");
}

static void compute_with_interrupts_off(void *unused)
{
    (void)unused;
    interrupt_schedule(1 * MS, note, letters);
    CHECK(interrupts_disable());
    const bool inner = interrupts_disable();
    machine_compute(5 * MS);
    interrupts_restore(inner);
    CHECK_TEXT(events, "");
    interrupts_enable();
    CHECK_TEXT(events, "a");
}

TEST(an_interrupt_waits_while_interrupts_are_off)
{
    events[0] = '\0';
    CHECK_TEXT(boot(compute_with_interrupts_off, NULL), "");
}

static void compute_and_note(void *letter)
{
    for (int32_t i = 0; i < 40; i++) {
        machine_compute(MS / 2);
        note(letter);
    }
}

static void race(void *unused)
{
    (void)unused;
    events[0] = '\0';
    const int32_t first = thread_fork("a", compute_and_note, &letters[0]);
    thread_join(thread_fork("b", compute_and_note, &letters[1]));
    thread_join(first);
    CHECK_RANGE(machine_now_ns(), 40 * MS, 40 * MS + 10 * INTERRUPT_TICK_NS);
}

TEST(the_seed_alone_decides_the_time_slices)
{
    char first[sizeof events];
    CHECK_TEXT(boot_with(small_machine(1), race, NULL), "");
    memcpy(first, events, sizeof first);
    CHECK(strstr(first, "ab") && strstr(first, "ba"));
    CHECK_TEXT(boot_with(small_machine(1), race, NULL), "");
    CHECK_TEXT(events, first);
    CHECK_TEXT(boot_with(small_machine(2), race, NULL), "");
    CHECK(strcmp(events, first) != 0);
}

static struct shared {
    sync_lock lock;
    sync_lock other;
    sync_condition changed;
    sync_semaphore places;
    bool locking;
    int32_t value;
    int32_t most;
} shared;

static void share(void)
{
    shared = (struct shared){0};
    lock_init(&shared.lock, "left fork");
    lock_init(&shared.other, "right fork");
    condition_init(&shared.changed, "dinner");
    semaphore_init(&shared.places, "seats", 3);
}

static void fork_eight(void *body)
{
    for (int32_t i = 0; i < 8; i++)
        thread_fork("worker", *(void (**)(void *))body, NULL);
}

static const char *run_eight(uint64_t seed, void (*body)(void *))
{
    return boot_with(small_machine(seed), fork_eight, (void *)&body);
}

static void add_slowly(void *unused)
{
    (void)unused;
    for (int32_t i = 0; i < 25; i++) {
        if (shared.locking)
            lock_acquire(&shared.lock);
        const int32_t seen = shared.value;
        machine_compute(MS / 3);
        shared.value = seen + 1;
        if (shared.locking)
            lock_release(&shared.lock);
    }
}

TEST(a_lock_ends_a_race_that_loses_updates_without_it)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        share();
        shared.locking = seed % 2;
        CHECK_TEXT(run_eight(seed, add_slowly), "");
        CHECK(shared.locking ? shared.value == 200 : shared.value < 200);
    }
}

static void stay_a_while(void)
{
    if (++shared.value > shared.most)
        shared.most = shared.value;
    thread_sleep(10 * MS);
    shared.value--;
}

static void take_a_seat(void *unused)
{
    (void)unused;
    semaphore_down(&shared.places);
    stay_a_while();
    semaphore_up(&shared.places);
}

TEST(a_semaphore_admits_its_count)
{
    share();
    CHECK_TEXT(run_eight(1, take_a_seat), "");
    CHECK_INT(shared.most, 3);
}

/* Threads 2 to 9 run it, and the fifth of them wants the lock for itself. */
static void read_or_write(void *unused)
{
    (void)unused;
    if (thread_id() == 6) {
        lock_acquire(&shared.lock);
        CHECK_INT(shared.value, 0);
        lock_release(&shared.lock);
    } else {
        lock_share(&shared.lock);
        stay_a_while();
        lock_unshare(&shared.lock);
    }
}

TEST(sharers_overlap_but_do_not_overtake_a_writer)
{
    share();
    CHECK_TEXT(run_eight(1, read_or_write), "");
    CHECK_INT(shared.most, 4);
}

static void take_turns_backwards(void *unused)
{
    (void)unused;
    lock_acquire(&shared.lock);
    while (shared.value != 9 - thread_id())
        condition_wait(&shared.changed, &shared.lock);
    shared.value++;
    condition_broadcast(&shared.changed);
    lock_release(&shared.lock);
}

TEST(a_condition_lets_threads_take_turns)
{
    share();
    CHECK_TEXT(run_eight(1, take_turns_backwards), "");
    CHECK_INT(shared.value, 8);
}

/* The last of the eight signals once, gives the others time, and counts who woke. */
static void wait_for_a_signal(void *unused)
{
    (void)unused;
    lock_acquire(&shared.lock);
    if (thread_id() < 9) {
        condition_wait(&shared.changed, &shared.lock);
        shared.value++;
    } else {
        condition_signal(&shared.changed);
        lock_release(&shared.lock);
        thread_sleep(100 * MS);
        lock_acquire(&shared.lock);
        shared.most = shared.value;
        condition_broadcast(&shared.changed);
    }
    lock_release(&shared.lock);
}

TEST(a_signal_wakes_one_waiter_and_a_broadcast_the_rest)
{
    share();
    CHECK_TEXT(run_eight(1, wait_for_a_signal), "");
    CHECK_INT(shared.most, 1);
    CHECK_INT(shared.value, 7);
}

static void dine(void *first)
{
    lock_acquire(first);
    thread_sleep(MS);
    lock_acquire(first == &shared.lock ? &shared.other : &shared.lock);
}

static void dine_together(void *unused)
{
    (void)unused;
    thread_fork("Plato", dine, &shared.lock);
    thread_join(thread_fork("Kant", dine, &shared.other));
}

TEST(a_deadlock_lists_who_waits_for_what)
{
    share();
    CHECK_TEXT(boot(dine_together, NULL),
               "deadlock: every thread is waiting\n"
               "  \"boot\" waits for the end of \"Kant\"\n"
               "  \"Plato\" waits for lock \"right fork\", held by \"Kant\"\n"
               "  \"Kant\" waits for lock \"left fork\", held by \"Plato\"");
}

static void sit_for_ever(void *unused)
{
    (void)unused;
    semaphore_down(&shared.places);
}

static void fork_a_crowd(void *unused)
{
    (void)unused;
    for (int32_t i = 0; i < 1000; i++)
        thread_fork("guest", sit_for_ever, NULL);
}

TEST(a_large_deadlock_counts_those_it_cannot_list)
{
    share();
    const char *message = boot(fork_a_crowd, NULL);
    CHECK_CONTAINS(message, "\"guest\" waits for semaphore \"seats\"");
    CHECK_CONTAINS(message, "and 978 more");
}

static int32_t descend(int32_t depth) /* NOLINT(misc-no-recursion) */
{
    volatile char frame[200] = {1};
    return depth ? descend(depth - 1) + frame[depth % 200] : 0;
}

static void recurse(void *depth)
{
    shared.value = descend(*(int32_t *)depth);
}

static void fill_a_large_array(void *unused)
{
    (void)unused;
    volatile char array[1024 * 1024];
    for (size_t i = 0; i < sizeof array; i++)
        array[i] = 1;
}

TEST(a_stack_overflow_is_caught_every_time_and_the_next_machine_works)
{
    for (int32_t round = 0; round < 3; round++) {
        CHECK_CONTAINS(boot(recurse, &(int32_t){INT32_MAX}),
                       "thread \"boot\" overflowed its stack of 256 KiB");
        CHECK_CONTAINS(run_eight(1, fill_a_large_array), "thread \"worker\" overflowed");
        CHECK_TEXT(boot(recurse, &(int32_t){300}), "");
    }
}

static void no_handler(void)
{
}

static void sleep_in_handler(void *unused)
{
    (void)unused;
    thread_sleep(1);
}

static void misbehave(void *way)
{
    char block[128];
    switch (*(char *)way) {
    case 'a':
        lock_acquire(&shared.lock);
        lock_acquire(&shared.lock);
        break;
    case 'b':
        lock_release(&shared.lock);
        break;
    case 'c':
        interrupt_schedule(0, sleep_in_handler, NULL);
        thread_yield();
        break;
    default:
        Init("atlas10k", no_handler);
        Read(1024, 1, block);
    }
}

TEST(misuse_stops_the_machine_with_its_cause)
{
    const char *const causes[] = {"lock \"left fork\", which it already holds",
                                  "lock \"left fork\", which it does not hold",
                                  "an interrupt handler tried to wait", "1024"};
    for (size_t i = 0; i < 4; i++) {
        share();
        CHECK_CONTAINS(boot(misbehave, &letters[i]), causes[i]);
    }
}

/* The queueing formulas of vesper/estimate.h. CPUs share their time among all
 * who want it (M/G/k processor sharing), the backplane has no queue, and every
 * other part serves one task at a time in order of arrival (M/G/1). */
#include <math.h>

#include "vesper/workload/estimator.h"

/* A system that bears this many tasks a second counts as never saturating. */
#define ENDLESS_TASKS_PER_S 1e12

enum { COOL, HOT, GROUPS };

/* The state of the queues under a load. Adapters, with their paths and drives,
 * are hot or cool; the other parts are the same in both groups. */
typedef struct {
    double hit_share;
    double utilisation[GROUPS][VESPER_PART_COUNT];
    double wait_ns[GROUPS][VESPER_PART_COUNT]; /* at each visit; at the CPUs, for each ns of work */
} queues;

static double power(double base, uint64_t exponent)
{
    double result = 1;
    for (; exponent > 0; exponent /= 2, base *= base)
        if (exponent % 2)
            result *= base;
    return result;
}

/* A read misses if a cacheful of other data came before its own was wanted again. */
static double hit_share(const vesper_system *system, const vesper_load *load)
{
    if (system->reuse_ns == 0)
        return system->hit_share;
    const double transfers = load->mix[VESPER_TASK_READ] + load->mix[VESPER_TASK_WRITE] +
                             load->mix[VESPER_TASK_SYNC_WRITE];
    const double between = load->tasks_per_s * transfers * system->reuse_ns / 1e9;
    return 1 - power(1 - 1 / (1 + between), system->cache_bytes / system->request_bytes);
}

/* The chance that all the CPUs are busy: Erlang's C formula, by way of his B. */
static double all_busy(uint32_t cpus, double utilisation)
{
    const double offered = cpus * utilisation;
    double blocked = 1;
    for (uint32_t count = 1; count <= cpus; count++)
        blocked = offered * blocked / (count + offered * blocked);
    return blocked / (1 - utilisation * (1 - blocked));
}

/* The share of the whole load that one part of this kind gets. */
static double part_share(const vesper_system *system, int group, vesper_part part)
{
    if (part == VESPER_PART_CPU)
        return 1.0 / system->cpus;
    if (part == VESPER_PART_CACHE)
        return 1;
    if (part == VESPER_PART_BACKPLANE || (group == HOT && system->hot_adapters == 0))
        return 0;
    const double adapter =
        group == HOT ? system->hot_share / system->hot_adapters
                     : (1 - system->hot_share) / (system->adapters - system->hot_adapters);
    return part == VESPER_PART_DRIVE ? adapter / system->drives : adapter;
}

/* Adds the route's visits to each part's demand. */
static void add_demand(const vesper_estimator *estimator, const vesper_route *route, double share,
                       vesper_service *demand)
{
    for (vesper_part part = 0; part < VESPER_PART_COUNT; part++) {
        const double out_ns = route->out_ns[part], back_ns = route->back_ns[part];
        double square_ns2 = out_ns * out_ns + back_ns * back_ns;
        if (part == VESPER_PART_DRIVE)
            square_ns2 = estimator->drive_service[route->reach].square_ns2;
        /* A hit lies anywhere along its chain. */
        if (part == VESPER_PART_CACHE && route->reach == VESPER_REACH_MEMORY)
            square_ns2 += power(vesper_chain_ns(&estimator->system), 2) / 12;
        demand[part].mean_ns += share * (out_ns + back_ns);
        demand[part].square_ns2 += share * square_ns2;
    }
}

static queues solve(const vesper_estimator *estimator, const vesper_load *load)
{
    const vesper_system *system = &estimator->system;
    queues state = {.hit_share = hit_share(system, load)};
    vesper_service demand[VESPER_PART_COUNT] = {{0}};
    for (vesper_task task = 0; task < VESPER_TASK_COUNT; task++) {
        for (vesper_reach reach = 0; reach < VESPER_REACH_COUNT; reach++) {
            const double share =
                load->mix[task] * vesper_reach_share(system, state.hit_share, task, reach);
            if (share == 0)
                continue;
            const vesper_route route =
                vesper_route_mean(estimator, task, reach, system->request_bytes);
            add_demand(estimator, &route, share, demand);
        }
    }
    for (int group = COOL; group < GROUPS; group++) {
        for (vesper_part part = 0; part < VESPER_PART_COUNT; part++) {
            const double tasks_per_ns = load->tasks_per_s / 1e9 * part_share(system, group, part);
            const double busy = tasks_per_ns * demand[part].mean_ns +
                                (part == VESPER_PART_CPU ? load->cpu_utilisation : 0);
            double *wait_ns = &state.wait_ns[group][part];
            state.utilisation[group][part] = busy;
            if (busy >= 1)
                *wait_ns = (double)INFINITY;
            else if (part == VESPER_PART_CPU)
                *wait_ns = all_busy(system->cpus, busy) / (system->cpus * (1 - busy));
            else /* Pollaczek and Khinchine's formula */
                *wait_ns = tasks_per_ns * demand[part].square_ns2 / (2 * (1 - busy));
        }
    }
    return state;
}

static vesper_task_times route_times(const queues *state, const vesper_route *route)
{
    const double cpu_ns = route->out_ns[VESPER_PART_CPU];
    const double far = route->reach != VESPER_REACH_MEMORY;
    const double waits[VESPER_PART_COUNT] = {cpu_ns, 1, 0, 2 * far, 2 * far, far};
    vesper_task_times times = {0};
    for (vesper_part part = 0; part < VESPER_PART_COUNT; part++) {
        times.service_ns[part] = route->out_ns[part] + route->back_ns[part];
        if (waits[part] > 0)
            times.wait_ns[part] = waits[part] * state->wait_ns[route->hot ? HOT : COOL][part];
        times.response_ns += times.service_ns[part] + times.wait_ns[part];
    }
    return times;
}

static void add_times(vesper_task_times *sum, const vesper_task_times *times, double share)
{
    /* Nothing of an infinite wait is still nothing. */
    if (share == 0)
        return;
    sum->response_ns += share * times->response_ns;
    for (vesper_part part = 0; part < VESPER_PART_COUNT; part++) {
        sum->service_ns[part] += share * times->service_ns[part];
        sum->wait_ns[part] += share * times->wait_ns[part];
    }
}

static vesper_task_times mean_times(const vesper_estimator *estimator, const queues *state,
                                    vesper_task task)
{
    const vesper_system *system = &estimator->system;
    vesper_task_times mean = {0};
    for (vesper_reach reach = 0; reach < VESPER_REACH_COUNT; reach++) {
        const double share = vesper_reach_share(system, state->hit_share, task, reach);
        vesper_route route = vesper_route_mean(estimator, task, reach, system->request_bytes);
        for (int group = COOL; group < GROUPS; group++) {
            route.hot = group == HOT;
            const vesper_task_times times = route_times(state, &route);
            add_times(&mean, &times,
                      share * (route.hot ? system->hot_share : 1 - system->hot_share));
        }
    }
    return mean;
}

static double busiest(const queues *state, vesper_part part)
{
    const double cool = state->utilisation[COOL][part], hot = state->utilisation[HOT][part];
    return hot > cool ? hot : cool;
}

/* The busiest part if it is saturated, or else VESPER_PART_COUNT. */
static vesper_part saturated_part(const vesper_estimator *estimator, vesper_load load,
                                  double tasks_per_s)
{
    load.tasks_per_s = tasks_per_s;
    const queues state = solve(estimator, &load);
    vesper_part worst = 0;
    for (vesper_part part = 0; part < VESPER_PART_COUNT; part++)
        worst = busiest(&state, part) >= busiest(&state, worst) ? part : worst;
    return busiest(&state, worst) >= 1 ? worst : VESPER_PART_COUNT;
}

/* By bisection, since the share of hits falls as the load rises. */
static void find_limit(const vesper_estimator *estimator, const vesper_load *load,
                       vesper_estimate *estimate)
{
    double low = 0, high = ENDLESS_TASKS_PER_S;
    while (high - low > high * 1e-9) {
        const double middle = (low + high) / 2;
        if (saturated_part(estimator, *load, middle) == VESPER_PART_COUNT)
            low = middle;
        else
            high = middle;
        if (high < 1 / ENDLESS_TASKS_PER_S)
            break;
    }
    estimate->bottleneck = saturated_part(estimator, *load, high);
    estimate->limit_tasks_per_s =
        estimate->bottleneck == VESPER_PART_COUNT ? (double)INFINITY : high;
}

bool vesper_estimate_load(const vesper_estimator *estimator, const vesper_load *load,
                          vesper_estimate *estimate, vesper_error *error)
{
    vesper_load normal;
    if (!vesper_load_normalise(load, &normal, error))
        return false;
    const queues state = solve(estimator, &normal);
    *estimate = (vesper_estimate){.hit_share = state.hit_share};
    for (vesper_task task = 0; task < VESPER_TASK_COUNT; task++) {
        estimate->tasks[task] = mean_times(estimator, &state, task);
        add_times(&estimate->mean, &estimate->tasks[task], normal.mix[task]);
    }
    for (vesper_part part = 0; part < VESPER_PART_COUNT; part++) {
        estimate->utilisation[part] = busiest(&state, part);
        estimate->saturated |= estimate->utilisation[part] >= 1;
    }
    find_limit(estimator, &normal, estimate);
    return true;
}

bool vesper_estimate_task(vesper_estimator *estimator, const vesper_load *load, vesper_task task,
                          uint32_t bytes, vesper_task_times *times, vesper_error *error)
{
    if ((size_t)task >= VESPER_TASK_COUNT)
        return vesper_fail(error, VESPER_ERROR_USAGE, "there is no task kind %d", (int)task);
    vesper_load normal;
    if (!vesper_load_normalise(load, &normal, error))
        return false;
    const queues state = solve(estimator, &normal);
    vesper_route route =
        vesper_route_draw(estimator, state.hit_share, task, bytes, &estimator->random);
    if (route.reach != VESPER_REACH_MEMORY &&
        !vesper_estimator_serve(estimator, route.reach, bytes, &route.out_ns[VESPER_PART_DRIVE],
                                error))
        return false;
    *times = route_times(&state, &route);
    return true;
}

/*
 * The peer of shotlines.ts: a loop over BRL-CAD's rt_shootray that keeps what a full shotline has.
 *
 *     shootray FILE OBJECT RAYS THREADS
 *
 * RAYS holds six doubles a ray. It prints the seconds of the loop alone, the hits, and the sum of their lengths.
 */
#include "common.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bu/parallel.h"
#include "bu/time.h"
#include "raytrace.h"

enum { CHUNK = 1024 };

struct full_hit {
    const struct region *region;
    const struct soltab *solids[2];
    double distances[2], normals[2][3], obliquities[2];
    int faces[2];
};

struct chunk {
    struct full_hit *records;
    size_t count, room;
};

static struct rt_i *model;
static struct resource resources[MAX_PSW];
static double (*rays)[6];
static struct chunk *chunks;
static size_t ray_count;
static atomic_size_t next_chunk;
static atomic_int next_resource;

static int keep(struct application *app, struct partition *head, struct seg *segments) {
    struct chunk *chunk = app->a_uptr;
    (void)segments;
    for (struct partition *part = head->pt_forw; part != head; part = part->pt_forw) {
        if (chunk->count == chunk->room) {
            chunk->room = chunk->room ? 2 * chunk->room : CHUNK;
            chunk->records = realloc(chunk->records, chunk->room * sizeof(struct full_hit));
        }
        struct full_hit *record = &chunk->records[chunk->count++];
        record->region = part->pt_regionp;
        for (int end = 0; end < 2; end++) {
            struct hit *hit = end ? part->pt_outhit : part->pt_inhit;
            struct soltab *solid = (end ? part->pt_outseg : part->pt_inseg)->seg_stp;
            double *normal = record->normals[end];
            RT_HIT_NORMAL(normal, hit, solid, &app->a_ray, end ? part->pt_outflip : part->pt_inflip);
            record->solids[end] = solid;
            record->faces[end] = hit->hit_surfno;
            record->distances[end] = hit->hit_dist;
            record->obliquities[end] = acos(fmin(1, fabs(VDOT(normal, app->a_ray.r_dir)))) * RAD2DEG;
        }
    }
    return 1;
}

static int miss(struct application *app) {
    (void)app;
    return 0;
}

static void shoot(int cpu, void *unused) {
    struct application app;
    (void)cpu, (void)unused;
    RT_APPLICATION_INIT(&app);
    app.a_rt_i = model;
    app.a_resource = &resources[next_resource++];
    app.a_hit = keep;
    app.a_miss = miss;
    app.a_logoverlap = rt_silent_logoverlap;
    for (size_t index; (index = next_chunk++) * CHUNK < ray_count;) {
        app.a_uptr = &chunks[index];
        for (size_t ray = index * CHUNK; ray < (index + 1) * CHUNK && ray < ray_count; ray++) {
            VMOVE(app.a_ray.r_pt, rays[ray]);
            VMOVE(app.a_ray.r_dir, rays[ray] + 3);
            rt_shootray(&app);
        }
    }
}

int main(int count, char **words) {
    FILE *file = count == 5 ? fopen(words[3], "rb") : NULL;
    if (!file || !(model = rt_dirbuild(words[1], NULL, 0))) return 1;
    int threads = atoi(words[4]);
    for (int thread = 0; thread < threads; thread++) rt_init_resource(&resources[thread], thread, model);
    if (rt_gettree(model, words[2]) < 0) return 1;
    rt_prep_parallel(model, 1);

    fseek(file, 0, SEEK_END);
    ray_count = ftell(file) / sizeof *rays;
    rewind(file);
    rays = malloc(ray_count * sizeof *rays);
    chunks = calloc(ray_count / CHUNK + 1, sizeof *chunks);
    if (fread(rays, sizeof *rays, ray_count, file) != ray_count) return 1;

    int64_t start = bu_gettime();
    bu_parallel(shoot, threads, NULL);
    double seconds = (bu_gettime() - start) / 1e6, length = 0;
    size_t hits = 0;
    for (struct chunk *chunk = chunks; chunk <= &chunks[ray_count / CHUNK]; hits += chunk++->count) {
        for (size_t hit = 0; hit < chunk->count; hit++) {
            length += chunk->records[hit].distances[1] - chunk->records[hit].distances[0];
        }
    }
    printf("%.4f %zu %.10g\n", seconds, hits, length);
    return 0;
}

/* Casts a voxelizer's rays at a binary STL with Embree 3 or 4, finding every crossing, and prints the seconds that
 * building and casting took and the volume found. Arguments: FILE X Y Z SIZE NY NZ THREADS. */
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

static thread_local double length;

/* Adds exits and subtracts entries, and refuses each hit so that the ray goes on. */
static void note(const RTCFilterFunctionNArguments *hits) {
  for (unsigned lane = 0; lane < hits->N; lane++) {
    if (!hits->valid[lane]) continue;
    length += copysign(RTCRayN_tfar(hits->ray, hits->N, lane), RTCHitN_Ng_x(hits->hit, hits->N, lane));
    hits->valid[lane] = 0;
  }
}

static void cast(RTCScene scene, const double corner[3], double size, int y, int z) {
  alignas(64) int valid[16];
  RTCRayHit16 packet = {};
  for (int lane = 0; lane < 16; lane++) {
    valid[lane] = packet.ray.mask[lane] = packet.hit.geomID[lane] = -1;
    packet.ray.org_x[lane] = corner[0];
    packet.ray.org_y[lane] = corner[1] + (y + lane % 4 + 0.5) * size;
    packet.ray.org_z[lane] = corner[2] + (z + lane / 4 + 0.5) * size;
    packet.ray.dir_x[lane] = 1;
    packet.ray.tfar[lane] = INFINITY;
  }
#if RTC_VERSION_MAJOR >= 4
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  arguments.flags = RTC_RAY_QUERY_FLAG_COHERENT;
  rtcIntersect16(valid, scene, &packet, &arguments);
#else
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  rtcIntersect16(valid, scene, &context, &packet);
#endif
}

int main(int count, char **words) {
  FILE *file = count == 9 ? fopen(words[1], "rb") : NULL;
  unsigned faces;
  if (!file || fseek(file, 80, SEEK_SET) || fread(&faces, 4, 1, file) != 1) return 2;
  const double corner[3] = {atof(words[2]), atof(words[3]), atof(words[4])}, size = atof(words[5]);
  const int rows = atoi(words[6]), layers = atoi(words[7]), threads = atoi(words[8]);
  char settings[32], record[50];
  snprintf(settings, sizeof settings, "threads=%d", threads);
  RTCDevice device = rtcNewDevice(settings);
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  auto vertices = (float *)rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, 3 * faces);
  auto indices = (unsigned *)rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, faces);
  for (unsigned face = 0; face < faces; face++) {
    if (fread(record, 50, 1, file) != 1) return 2;
    memcpy(vertices + 9 * face, record + 12, 36);
  }
  for (unsigned index = 0; index < 3 * faces; index++) indices[index] = index;

  const double start = omp_get_wtime();
  RTCScene scene = rtcNewScene(device);
  rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST);
  rtcSetGeometryIntersectFilterFunction(mesh, note);
  rtcCommitGeometry(mesh);
  rtcAttachGeometry(scene, mesh);
  rtcCommitScene(scene);
  const double built = omp_get_wtime();
  double total = 0;
#pragma omp parallel for num_threads(threads) schedule(dynamic) reduction(+ : total)
  for (int z = 0; z < layers; z += 4) {
    length = 0;
    for (int y = 0; y < rows; y += 4) cast(scene, corner, size, y, z);
    total += length;
  }
  printf("%f %f %f\n", built - start, omp_get_wtime() - built, total * size * size);
}

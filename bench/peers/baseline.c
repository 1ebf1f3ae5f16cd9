// PageRank in C with OpenMP: each vertex pulls from its in-edges, in double precision. run.ts says how it is called.
// It trusts its input: lines of two dense ids.
#include <math.h>
#include <omp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DAMPING 0.85

typedef struct {
  uint32_t order, *degrees, *starts, *sources;
} Graph;

static void *need(void *pointer) {
  if (pointer) return pointer;
  perror("baseline");
  exit(1);
}

// Gives the source and target of each edge in turn.
static uint32_t *read_ids(const char *path, size_t *count) {
  FILE *file = need(fopen(path, "rb"));
  fseek(file, 0, SEEK_END);
  uint32_t *ids = need(malloc(ftell(file) / 2 * sizeof *ids)), id = 0;
  rewind(file);
  static char piece[1 << 16];
  size_t found = 0;
  for (size_t length; (length = fread(piece, 1, sizeof piece, file));)
    for (size_t i = 0; i < length; i++) {
      if (piece[i] >= '0') id = 10 * id + (piece[i] - '0');
      else ids[found++] = id, id = 0;
    }
  fclose(file);
  *count = found;
  return ids;
}

static Graph load(const char *path) {
  size_t count;
  uint32_t *ids = read_ids(path, &count), order = 0;
  for (size_t i = 0; i < count; i++)
    if (ids[i] >= order) order = ids[i] + 1;
  Graph graph = {order, need(calloc(order, 4)), need(calloc(order + 1, 4)), need(calloc(count / 2, 4))};
  for (size_t i = 0; i < count; i += 2) graph.degrees[ids[i]]++, graph.starts[ids[i + 1]]++;
  // Each entry is the end of its list, until filling from the back has made it the start.
  for (uint32_t v = 0; v < order; v++) graph.starts[v + 1] += graph.starts[v];
  for (size_t i = count; i > 0; i -= 2) graph.sources[--graph.starts[ids[i - 1]]] = ids[i - 2];
  free(ids);
  return graph;
}

static void rank(Graph graph, double tolerance, double *ranks, double *shares) {
  for (uint32_t v = 0; v < graph.order; v++) ranks[v] = 1.0 / graph.order;
  for (double change = 1; change >= tolerance;) {
    double sinks = 0;
#pragma omp parallel for reduction(+ : sinks)
    for (uint32_t v = 0; v < graph.order; v++) {
      if (graph.degrees[v]) shares[v] = ranks[v] / graph.degrees[v];
      else sinks += ranks[v];
    }
    double base = (1 - DAMPING + DAMPING * sinks) / graph.order;
    change = 0;
#pragma omp parallel for reduction(+ : change) schedule(dynamic, 1024)
    for (uint32_t v = 0; v < graph.order; v++) {
      double sum = 0;
      for (uint32_t i = graph.starts[v]; i < graph.starts[v + 1]; i++) sum += shares[graph.sources[i]];
      double next = base + DAMPING * sum;
      change += fabs(next - ranks[v]);
      ranks[v] = next;
    }
  }
}

int main(int count, char **arguments) {
  if (count != 8) return 2;
  setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
  printf("version gcc %s\n", __VERSION__);
  double start = omp_get_wtime();
  Graph graph = load(arguments[2]);
  printf("loaded %.9f\n", omp_get_wtime() - start);
  double *ranks = need(calloc(graph.order, 8)), *shares = need(calloc(graph.order, 8));
  char line[16];
  do {
    start = omp_get_wtime();
    rank(graph, atof(arguments[6]), ranks, shares);
    printf("ranked %.9f\n", omp_get_wtime() - start);
  } while (fgets(line, sizeof line, stdin) && strcmp(line, "again\n") == 0);
  FILE *output = need(fopen(arguments[4], "w"));
  for (uint32_t v = 0; v < graph.order; v++) fprintf(output, "%u\t%.17g\n", v, ranks[v]);
  return fclose(output) != 0;
}

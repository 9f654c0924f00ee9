#include <tuple>

#include "core/collective.hpp"
#include "core/scotch.hpp"
#include "mesh/parallel/lines.hpp"

namespace bowshock {
namespace {

/// Spreading a graph more thinly than this only slows the partitioner and worsens its cut.
constexpr GlobalIndex least_lines_per_rank = 2000;
constexpr double imbalance = 0.01;

/// `weight` faces between two lines, or as many elements in one if `from` equals `to`.
struct Edge {
  GlobalIndex from;
  GlobalIndex to;
  GlobalIndex weight;
};

/// Consecutive lines in compressed rows.
struct Graph {
  std::vector<SCOTCH_Num> offsets;
  std::vector<SCOTCH_Num> sizes;
  std::vector<SCOTCH_Num> targets;
  std::vector<SCOTCH_Num> weights;
};

void merge_parallel_edges(std::vector<Edge>& edges) {
  std::sort(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) {
    return std::tie(a.from, a.to) < std::tie(b.from, b.to);
  });
  std::size_t kept = 0;
  for (const Edge& edge : edges) {
    if (kept > 0 && edges[kept - 1].from == edge.from && edges[kept - 1].to == edge.to) {
      edges[kept - 1].weight += edge.weight;
    } else {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
}

Graph build_graph(const std::vector<GlobalIndex>& line_of, const BlockLayout& elements,
                  const std::vector<Neighbor>& neighbors, const BlockLayout& rows) {
  const std::vector<GlobalIndex> beyond = elements.fetch(elements_of(neighbors), line_of);
  std::vector<Edge> edges;
  edges.reserve(line_of.size() + neighbors.size());
  for (const GlobalIndex line : line_of) edges.push_back({line, line, 1});
  for (std::size_t i = 0; i < neighbors.size(); ++i) {
    const GlobalIndex line = line_of[i / (neighbors.size() / line_of.size())];
    if (neighbors[i].element >= 0 && beyond[i] != line) edges.push_back({line, beyond[i], 1});
  }
  merge_parallel_edges(edges);
  std::vector<int> destinations;
  destinations.reserve(edges.size());
  for (const Edge& edge : edges) destinations.push_back(rows.owner(edge.from));
  edges = Route(destinations, rows.comm()).send(edges);
  merge_parallel_edges(edges);

  Graph graph;
  // Scotch takes a null pointer for an absent array, and all ranks must agree on which are there.
  graph.targets.reserve(edges.size() + 1);
  graph.weights.reserve(edges.size() + 1);
  for (const Edge& edge : edges) {
    if (edge.from - rows.first() == GlobalIndex(graph.offsets.size())) {
      graph.offsets.push_back(SCOTCH_Num(graph.targets.size()));
    }
    if (edge.from == edge.to) {
      graph.sizes.push_back(SCOTCH_Num(edge.weight));
    } else {
      graph.targets.push_back(SCOTCH_Num(edge.to));
      graph.weights.push_back(SCOTCH_Num(edge.weight));
    }
  }
  graph.offsets.push_back(SCOTCH_Num(graph.targets.size()));
  return graph;
}

std::vector<int> run_scotch(Graph& graph, int parts, MPI_Comm comm) {
  const auto rows = SCOTCH_Num(graph.sizes.size());
  const auto edges = SCOTCH_Num(graph.targets.size());
  SCOTCH_Dgraph plain;
  check_scotch(SCOTCH_dgraphInit(&plain, comm));
  check_scotch(SCOTCH_dgraphBuild(&plain, 0, rows, rows, graph.offsets.data(), nullptr,
                                  graph.sizes.data(), nullptr, edges, edges, graph.targets.data(),
                                  nullptr, graph.weights.data()));
  SCOTCH_Strat strategy;
  check_scotch(SCOTCH_stratInit(&strategy));
  check_scotch(
      SCOTCH_stratDgraphMapBuild(&strategy, SCOTCH_STRATBALANCE, size_of(comm), parts, imbalance));

  std::vector<SCOTCH_Num> result(rows);
  run_repeatably(plain, comm, [&](SCOTCH_Dgraph& bound) {
    return SCOTCH_dgraphPart(&bound, parts, &strategy, result.data());
  });
  SCOTCH_stratExit(&strategy);
  SCOTCH_dgraphExit(&plain);
  return {result.begin(), result.end()};
}

}  // namespace

std::vector<int> partition_lines(const Lines& lines, const BlockLayout& elements,
                                 const std::vector<Neighbor>& neighbors) {
  MPI_Comm comm = elements.comm();
  const int ranks = size_of(comm);
  const int rank = rank_of(comm);
  if (ranks == 1) return std::vector<int>(lines.places.size(), 0);

  std::vector<GlobalIndex> line_of;
  line_of.reserve(lines.places.size());
  for (const LinePlace& place : lines.places) line_of.push_back(place.line);
  if (lines.count <= ranks) return {line_of.begin(), line_of.end()};

  const int workers = int(std::clamp<GlobalIndex>(lines.count / least_lines_per_rank, 1, ranks));
  const auto start = [&](int r) { return share_start(lines.count, std::min(r, workers), workers); };
  const BlockLayout rows(start(rank + 1) - start(rank), comm);
  Graph graph = build_graph(line_of, elements, neighbors, rows);

  MPI_Comm team = MPI_COMM_NULL;
  MPI_Comm_split(comm, rank < workers ? 0 : MPI_UNDEFINED, rank, &team);
  std::vector<int> parts;
  if (rank < workers) {
    parts = run_scotch(graph, ranks, team);
    MPI_Comm_free(&team);
  }
  return rows.fetch(line_of, parts);
}

}  // namespace bowshock

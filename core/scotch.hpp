#pragma once

#include <mpi.h>

#include <cstdio>
#include <stdexcept>
#include <type_traits>

// After mpi.h and cstdio, which it needs but does not include.
#include <ptscotch.h>

namespace bowshock {

inline void check_scotch(int status) {
  if (status != 0) throw std::runtime_error("Scotch failed to cut a graph");
}

/// Calls work(graph) such that it gives the same result every time. Scotch's own threads would vary
/// that, and would need MPI_THREAD_MULTIPLE. `Graph` is its whole or its distributed kind, and
/// `comm` holds the latter.
template <class Graph, class Work>
void run_repeatably(Graph& graph, [[maybe_unused]] MPI_Comm comm, const Work& work) {
  SCOTCH_randomReset();
#if SCOTCH_VERSION >= 7
  SCOTCH_Context context;
  check_scotch(SCOTCH_contextInit(&context));
  check_scotch(SCOTCH_contextOptionSetNum(&context, SCOTCH_OPTIONNUMDETERMINISTIC, 1));
  check_scotch(SCOTCH_contextOptionSetNum(&context, SCOTCH_OPTIONNUMRANDOMFIXEDSEED, 1));
  check_scotch(SCOTCH_contextThreadSpawn(&context, 1, nullptr));
  Graph bound;
  if constexpr (std::is_same_v<Graph, SCOTCH_Dgraph>) {
    check_scotch(SCOTCH_dgraphInit(&bound, comm));
    check_scotch(SCOTCH_contextBindDgraph(&context, &graph, &bound));
    check_scotch(work(bound));
    SCOTCH_dgraphExit(&bound);
  } else {
    check_scotch(SCOTCH_graphInit(&bound));
    check_scotch(SCOTCH_contextBindGraph(&context, &graph, &bound));
    check_scotch(work(bound));
    SCOTCH_graphExit(&bound);
  }
  SCOTCH_contextExit(&context);
#else
  check_scotch(work(graph));
#endif
}

}  // namespace bowshock

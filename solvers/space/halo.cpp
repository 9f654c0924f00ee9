#include "solvers/space/halo.hpp"

#include "kernels/indexed.hpp"
#include "solvers/machine.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {

Halo::Halo(const Neighborhood& neighborhood, const std::vector<int>& sources,
           const std::vector<int>& targets, int width, int stride)
    : neighborhood_(neighborhood),
      width_(width),
      stride_(stride),
      sources_(to_device("bowshock::halo::sources", sources)),
      targets_(to_device("bowshock::halo::targets", targets)),
      outgoing_("bowshock::halo::outgoing", sources.size() * width),
      incoming_("bowshock::halo::incoming", sources.size() * width),
      staged_(!mpi_reads_device_memory()),
      staged_outgoing_(staged_ ? outgoing_.size() : 0),
      staged_incoming_(staged_ ? incoming_.size() : 0),
      requests_(2 * neighborhood.ranks.size()) {}

void Halo::start(const double* from) {
  if (requests_.empty()) return;
  const Stopwatch watch(Phase::halo);
  pack_items(sources_, width_, stride_, from, outgoing_.data());
  Kokkos::fence();
  if (staged_) download(outgoing_, staged_outgoing_);
  neighborhood_.start(staged_ ? staged_outgoing_.data() : outgoing_.data(),
                      staged_ ? staged_incoming_.data() : incoming_.data(), width_, requests_);
}

void Halo::finish(double* to) {
  if (requests_.empty()) return;
  const Stopwatch watch(Phase::halo);
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  if (staged_) upload(staged_incoming_, incoming_);
  unpack_items(targets_, width_, stride_, incoming_.data(), to);
}

}  // namespace bowshock

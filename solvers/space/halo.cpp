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
      staged_(!mpi_reads_device_memory()),
      count_(sources.size() * width),
      outgoing_("bowshock::halo::outgoing", staged_ ? 0 : count_),
      incoming_("bowshock::halo::incoming", outgoing_.size()),
      staged_outgoing_("bowshock::halo::outgoing", staged_ ? count_ : 0),
      staged_incoming_("bowshock::halo::incoming", staged_ ? count_ : 0),
      requests_(2 * neighborhood.ranks.size()) {}

void Halo::start(const double* from) {
  if (requests_.empty()) return;
  const Stopwatch watch(Phase::halo);
  double* outgoing = staged_ ? staged_outgoing_.for_kernel(count_) : outgoing_.data();
  pack_items(sources_, width_, stride_, from, outgoing);
  // This also sees the last unpacking out, before its buffer is filled again.
  wait_for_device();
  neighborhood_.start(outgoing, staged_ ? staged_incoming_.on_host() : incoming_.data(), width_,
                      requests_);
}

void Halo::finish(double* to) {
  if (requests_.empty()) return;
  const Stopwatch watch(Phase::halo);
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  unpack_items(targets_, width_, stride_,
               staged_ ? staged_incoming_.for_kernel(count_) : incoming_.data(), to);
}

}  // namespace bowshock

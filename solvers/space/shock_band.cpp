#include "solvers/space/shock_band.hpp"

#include <algorithm>
#include <cmath>

#include "core/collective.hpp"
#include "kernels/shock/band.hpp"
#include "kernels/shock/tuning.hpp"
#include "kernels/state/field_algebra.hpp"

namespace bowshock {

ShockBand::ShockBand(const DeviceGrid& space, VertexAverage& average,
                     const ViscosityLengths& lengths, double* depths)
    : space_(space),
      average_(average),
      filter_(space, average, lengths.tensors),
      depths_(depths, space.grid.corner_count()),
      work_("bowshock::shock::strengths", depths_.size()),
      openings_("bowshock::shock::openings", depths_.size()),
      last_change_("bowshock::shock::last_change", depths_.size()) {
  const Shape& shape = space.grid.shape;
  std::vector<double> rooms(depths_.size());
  for (std::size_t i = 0; i < lengths.rooms.size(); ++i)
    rooms[shape.tiled_corner(i)] = lengths.rooms[i];
  rooms_ = to_device("bowshock::shock::rooms", rooms);
  // Vertices that a periodic boundary joins are not equally far from a wall.
  average(rooms_.data(), rooms_.data());
}

void ShockBand::place(bool is_damped) {
  // A flow with no strong shock is spared the filter's many exchanges.
  if (global_max(largest_magnitude(work_), space_.problem.comm) > 0.0)
    filter_(ShockTuning::bell_width, work_);
  scale_corners(space_.grid, openings_.data(), work_.data());
  average_(work_.data(), work_.data());
  depth_from_bell(space_.grid, work_.data(), rooms_.data(),
                  is_damped ? work_.data() : depths_.data());
  if (!is_damped) return;
  combine(work_, {{1.0, work_.data()}, {-1.0, depths_.data()}});
  combine(depths_, {{1.0, depths_.data()}, {damped_share(), work_.data()}});
}

void ShockBand::resume(double share) {
  share_ = share;
  last_square_ = global_sum(sum_of_squares(last_change_), space_.problem.comm);
}

// A band may thicken a weak shock until the sensor loses it, and so come and go. The share is
// Aitken's, in the form of Irons and Tuck (1969).
double ShockBand::damped_share() {
  combine(last_change_, {{1.0, work_.data()}, {-1.0, last_change_.data()}});
  std::vector<double> squares{sum_of_squares(work_), sum_of_squares(last_change_)};
  global_sum(squares, space_.problem.comm);
  if (squares[1] > 0.0 && last_square_ > 0.0) {
    const double gain = 0.5 * (last_square_ - squares[0] + squares[1]) / squares[1];
    share_ = gain > 0.0 ? std::clamp(share_ * gain, ShockTuning::least_band_share, 1.0) : 1.0;
  }
  last_square_ = squares[0];
  copy(work_, last_change_);
  return share_;
}

}  // namespace bowshock

#include "kernels/residual/lean_volume_kernel.hpp"

namespace bowshock {
namespace {

template <class Mode>
void launch(const std::string& label, const Grid& grid, const Tiles& tiles,
            const VolumeInput& input) {
  with_equations(grid, [&](auto equations) {
    const VolumeKernel<decltype(equations), Mode> kernel{grid, equations, input,
                                                         grid.shape.tiles() - 1};
    launch_teams(label, tiles,
                 kernel.source_start() + (kernel.axisymmetric() ? kernel.tile_size() : 0),
                 grid.shape.points() * grid.shape.lanes, kernel);
  });
}

}  // namespace

void compute_divergence(const Grid& grid, const Tiles& tiles, const VolumeInput& input) {
  static const std::string label = "bowshock::residual::divergence";
  if (launch_lean_volume_kernel<ValueMode>(label, grid, tiles, input)) return;
  with_mapping(grid,
               [&](auto map) { launch<ValueMode<decltype(map)>>(label, grid, tiles, input); });
}

void compute_divergence_slope(const Grid& grid, const Tiles& tiles, const VolumeInput& input) {
  static const std::string label = "bowshock::product::divergence";
  if (launch_lean_volume_kernel<SlopeMode>(label, grid, tiles, input)) return;
  launch<SlopeMode<DefaultMapping>>(label, grid, tiles, input);
}

}  // namespace bowshock

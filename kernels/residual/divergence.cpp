#include "kernels/residual/lean_volume_kernel.hpp"
#include "kernels/this_model.hpp"

namespace bowshock::divergence_kernels {
namespace {

template <class Mode>
void launch(const std::string& label, const Grid& grid, const Tiles& tiles,
            const VolumeInput& input) {
  with_equations<this_model::Equations>(grid, [&](auto equations) {
    const VolumeKernel<decltype(equations), Mode> kernel{grid, equations, input,
                                                         grid.shape.tiles() - 1};
    launch_teams(label, tiles,
                 kernel.source_start() + (has_source(equations) ? kernel.tile_size() : 0),
                 grid.shape.points() * grid.shape.lanes, kernel);
  });
}

void launch_values(const Grid& grid, const Tiles& tiles, const VolumeInput& input) {
  static const std::string label = "bowshock::residual::divergence";
  if (launch_lean_volume_kernel<this_model::Equations, ValueMode>(label, grid, tiles, input))
    return;
  with_mapping<!is_real_gas>(
      grid, [&](auto map) { launch<ValueMode<decltype(map)>>(label, grid, tiles, input); });
}

void launch_slopes(const Grid& grid, const Tiles& tiles, const VolumeInput& input) {
  static const std::string label = "bowshock::product::divergence";
  if (launch_lean_volume_kernel<this_model::Equations, SlopeMode>(label, grid, tiles, input))
    return;
  launch<SlopeMode<DefaultMapping>>(label, grid, tiles, input);
}

[[maybe_unused]] const bool is_added =
    compute_divergence.add(this_model::model, launch_values) &&
    compute_divergence_slope.add(this_model::model, launch_slopes);

}  // namespace
}  // namespace bowshock::divergence_kernels

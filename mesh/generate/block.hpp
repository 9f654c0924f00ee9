#pragma once

#include <functional>
#include <string>
#include <vector>

#include "mesh/mesh.hpp"

namespace bowshock {

/// A node of a structured block.
struct GridPoint {
  std::array<int, 3> index{};
  std::array<int, 3> last{};
  int degree = 1;

  /// From 0 to 1 across the block.
  [[nodiscard]] double unit(int direction) const {
    return double(index[direction]) / last[direction];
  }
  /// From -1 to 1, and exactly odd about the middle.
  [[nodiscard]] double centered(int direction) const {
    return double(2 * index[direction] - last[direction]) / last[direction];
  }
  /// Linear within each element, between its two entries of `vertices`.
  [[nodiscard]] double between(int direction, const std::vector<double>& vertices) const;
};

struct Block {
  /// The third is ignored in 2D.
  std::array<int, 3> cells{};
  std::function<Point(const GridPoint&)> position;
  /// The boundary's name on a side of the block at one of its cells; empty where it meets a block.
  std::function<std::string(int side, const std::array<int, 3>& cell)> boundary;
};

/// A `Block::boundary` with one name for each whole side.
decltype(Block::boundary) whole_sides(std::vector<std::string> names);

/// Joins blocks where their vertices coincide exactly. Boundaries are numbered as in `names`.
Mesh assemble_blocks(int dim, int degree, std::vector<std::string> names,
                     const std::vector<Block>& blocks);

}  // namespace bowshock

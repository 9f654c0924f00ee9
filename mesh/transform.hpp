#pragma once

#include <cstdint>
#include <string>

#include "mesh/mesh.hpp"

// Whole-mesh operations that treat each element by itself, and so work on a slice.

namespace bowshock {

void scale(Mesh& mesh, double factor);

/// Gives each element's local axes one of their 4 or 24 right-handed numberings, at random.
void rotate_elements(Mesh& mesh, std::uint64_t seed);

/// Mirrors the numbering of one element, which changes its handedness.
void flip_element(Mesh& mesh, int element);

/// Halves every element in each direction, keeping its curved shape. The children of element e are
/// e * 2^dim + child, where bit d of `child` is set in the upper half of direction d.
/// Slices that are refined apart still fit together.
Mesh refine(const Mesh& mesh);

/// Gives the same shapes the nodes of `degree`, unless they have more.
void raise_degree(Mesh& mesh, int degree);

/// Stacks `layers` copies of a 2D mesh from z = 0 to `depth`; adds the boundaries back and front.
Mesh extrude(const Mesh& plane, int layers, double depth);

/// A mesh of the same kind and boundary names, without elements.
Mesh empty_like(const Mesh& mesh);

/// The index of the boundary `name`, which is added if it is new.
int boundary_index(std::vector<std::string>& names, const std::string& name);

}  // namespace bowshock

#pragma once

#include "kernels/jacobian/factors.hpp"

// The steps of a GPU's factorisation that concern the couplings.

namespace bowshock {

/// Drops a batch's weak couplings, and stores the pencils of the others.
void store_couplings(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch);

/// Turns the blocks of a `wavefront` into Schur complements, in place in the batch.
void subtract_echoes(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                     const Tiles& wavefront);

}  // namespace bowshock

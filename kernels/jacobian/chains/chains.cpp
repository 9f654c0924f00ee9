#include "kernels/jacobian/chains/chains.hpp"

namespace bowshock {

void factorize_blocks(const Grid& grid, const BlockFactors& factors, const BlockBatch& batch,
                      const std::vector<int>& group_starts, Factorization method) {
  factorize_chains(grid, factors, batch, group_starts, method);
}

void solve_blocks(const Grid& grid, const BlockFactors& factors, const BlockSolve& solve) {
  solve_chains(grid, factors, solve);
}

}  // namespace bowshock

#pragma once

#include <mpi.h>

#include <BelosMultiVec.hpp>
#include <memory>
#include <vector>

#include "core/discrete/shape.hpp"
#include "kernels/device.hpp"
#include "solvers/linear/krylov_products.hpp"

namespace bowshock {

/// Fields that are lent to Belos and come back, so that a solve allocates nothing.
class VectorPool {
 public:
  VectorPool(Offset size, int count, MPI_Comm comm);

  [[nodiscard]] std::shared_ptr<double> lend();

  const Offset size;
  const Offset global_size;
  MPI_Comm comm;
  KrylovProducts products;

 private:
  void add_field();

  std::vector<Field> fields_;
  std::vector<double*> free_;
};

/// Belos's view of a few fields. Its operations are the fused kernels of krylov_algebra.hpp.
class KrylovVectors final : public Belos::MultiVec<double> {
 public:
  using Base = Belos::MultiVec<double>;
  using Dense = Teuchos::SerialDenseMatrix<int, double>;

  KrylovVectors(VectorPool& pool, int count);
  /// Shares the memory of `field`.
  KrylovVectors(VectorPool& pool, const Field& field);

  static double* column_of(const Base& vectors, int column);

  Base* Clone(int count) const override;
  Base* CloneCopy() const override;
  Base* CloneCopy(const std::vector<int>& index) const override;
  Base* CloneViewNonConst(const std::vector<int>& index) override { return view(index); }
  const Base* CloneView(const std::vector<int>& index) const override { return view(index); }
  ptrdiff_t GetGlobalLength() const override { return pool_.global_size; }
  int GetNumberVecs() const override { return static_cast<int>(columns_.size()); }

  void MvTimesMatAddMv(double alpha, const Base& a, const Dense& b, double beta) override;
  void MvAddMv(double alpha, const Base& a, double beta, const Base& b) override;
  void MvScale(double alpha) override;
  void MvScale(const std::vector<double>& alpha) override;
  void MvTransMv(double alpha, const Base& a, Dense& b) const override;
  void MvDot(const Base& a, std::vector<double>& b) const override;
  void MvNorm(std::vector<double>& norms, Belos::NormType type) const override;
  void SetBlock(const Base& a, const std::vector<int>& index) override;
  void MvRandom() override;
  void MvInit(double alpha) override;
  void MvPrint(std::ostream& stream) const override;

 private:
  [[nodiscard]] KrylovVectors* view(const std::vector<int>& index) const;
  void combine(int column, const std::vector<const double*>& terms, const double* factors);

  VectorPool& pool_;
  std::vector<std::shared_ptr<double>> columns_;
};

}  // namespace bowshock

#include "solvers/linear/krylov_vectors.hpp"

#include <random>

#include "core/collective.hpp"
#include "core/counting.hpp"

namespace bowshock {
namespace {

using Base = KrylovVectors::Base;

std::vector<const double*> columns_of(const Base& vectors) {
  std::vector<const double*> columns(vectors.GetNumberVecs());
  for (int j = 0; j < vectors.GetNumberVecs(); ++j)
    columns[j] = KrylovVectors::column_of(vectors, j);
  return columns;
}

}  // namespace

VectorPool::VectorPool(Offset size, int count, MPI_Comm comm)
    : size(size),
      global_size(static_cast<Offset>(global_sum(double(size), comm))),
      comm(comm),
      products(size, comm) {
  for (int i = 0; i < count; ++i) add_field();
}

void VectorPool::add_field() {
  // KrylovProducts tells vectors apart by their addresses, on a rank with no elements too.
  free_.push_back(
      fields_.emplace_back("bowshock::krylov::vector", std::max<Offset>(size, 1)).data());
}

std::shared_ptr<double> VectorPool::lend() {
  if (free_.empty()) add_field();
  double* field = free_.back();
  free_.pop_back();
  return {field, [this](double* returned) { free_.push_back(returned); }};
}

KrylovVectors::KrylovVectors(VectorPool& pool, int count) : pool_(pool) {
  for (int j = 0; j < count; ++j) columns_.push_back(pool.lend());
}

KrylovVectors::KrylovVectors(VectorPool& pool, const Field& field)
    : pool_(pool),
      columns_{field.size() == 0 ? pool.lend()
                                 : std::shared_ptr<double>(field.data(), [](double*) {})} {}

double* KrylovVectors::column_of(const Base& vectors, int column) {
  return static_cast<const KrylovVectors&>(vectors).columns_[column].get();
}

KrylovVectors* KrylovVectors::view(const std::vector<int>& index) const {
  auto* vectors = new KrylovVectors(pool_, 0);
  for (const int j : index) vectors->columns_.push_back(columns_[j]);
  return vectors;
}

Base* KrylovVectors::Clone(int count) const { return new KrylovVectors(pool_, count); }

Base* KrylovVectors::CloneCopy() const { return CloneCopy(counting(columns_.size())); }

Base* KrylovVectors::CloneCopy(const std::vector<int>& index) const {
  Base* copy = Clone(static_cast<int>(index.size()));
  copy->SetBlock(*std::unique_ptr<Base>(view(index)), counting(index.size()));
  return copy;
}

void KrylovVectors::MvTimesMatAddMv(double alpha, const Base& a, const Dense& b, double beta) {
  if (a.GetNumberVecs() == 0) return MvScale(beta);
  std::vector<double> factors(a.GetNumberVecs());
  for (int j = 0; j < GetNumberVecs(); ++j) {
    for (int i = 0; i < a.GetNumberVecs(); ++i) factors[i] = alpha * b(i, j);
    pool_.products.update(columns_of(a), factors.data(), beta, columns_[j].get());
  }
}

void KrylovVectors::MvAddMv(double alpha, const Base& a, double beta, const Base& b) {
  const std::array factors{alpha, beta};
  for (int j = 0; j < GetNumberVecs(); ++j) {
    std::vector<const double*> terms{column_of(a, j), column_of(b, j)};
    // Belos multiplies vectors that it has not yet written by zero.
    if (beta == 0.0) terms[1] = terms[0];
    if (alpha == 0.0) terms[0] = terms[1];
    combine(j, terms, factors.data());
  }
}

void KrylovVectors::MvScale(double alpha) { MvScale(std::vector<double>(columns_.size(), alpha)); }

void KrylovVectors::MvScale(const std::vector<double>& alpha) {
  for (int j = 0; j < GetNumberVecs(); ++j) {
    combine(j, {columns_[j].get()}, &alpha[j]);
  }
}

void KrylovVectors::combine(int column, const std::vector<const double*>& terms,
                            const double* factors) {
  pool_.products.update(terms, factors, 0.0, columns_[column].get());
}

void KrylovVectors::MvTransMv(double alpha, const Base& a, Dense& b) const {
  for (int j = 0; j < GetNumberVecs() && a.GetNumberVecs() > 0; ++j) {
    pool_.products.with_basis(columns_of(a), columns_[j].get(), b[j]);
    for (int i = 0; i < a.GetNumberVecs(); ++i) b(i, j) *= alpha;
  }
}

void KrylovVectors::MvDot(const Base& a, std::vector<double>& b) const {
  for (int j = 0; j < GetNumberVecs(); ++j) {
    b[j] = pool_.products.between(column_of(a, j), columns_[j].get());
  }
}

void KrylovVectors::MvNorm(std::vector<double>& norms, Belos::NormType type) const {
  if (type != Belos::TwoNorm) throw std::logic_error("GMRES uses only the two-norm");
  MvDot(*this, norms);
  for (int j = 0; j < GetNumberVecs(); ++j) norms[j] = std::sqrt(norms[j]);
}

void KrylovVectors::SetBlock(const Base& a, const std::vector<int>& index) {
  const double one = 1.0;
  for (int j = 0; j < static_cast<int>(index.size()); ++j) {
    if (columns_[index[j]].get() != column_of(a, j)) combine(index[j], {column_of(a, j)}, &one);
  }
}

void KrylovVectors::MvRandom() {
  // Belos asks for this only when the Krylov space has stopped growing.
  pool_.products.forget();
  std::mt19937 generator(rank_of(pool_.comm));
  std::uniform_real_distribution<double> uniform(-1.0, 1.0);
  std::vector<double> values(pool_.size);
  for (const std::shared_ptr<double>& column : columns_) {
    for (double& value : values) value = uniform(generator);
    upload(values, Field(column.get(), pool_.size));
  }
}

void KrylovVectors::MvInit(double alpha) {
  pool_.products.forget();
  for (const std::shared_ptr<double>& column : columns_) {
    fill(Field(column.get(), pool_.size), alpha);
  }
}

void KrylovVectors::MvPrint(std::ostream& stream) const {
  stream << GetNumberVecs() << " fields of " << GetGlobalLength() << " unknowns\n";
}

}  // namespace bowshock

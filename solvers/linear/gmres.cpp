#include "solvers/linear/gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosOperator.hpp>
#include <limits>

#include "solvers/linear/krylov_vectors.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

using Vectors = Belos::MultiVec<double>;
using Operator = Belos::Operator<double>;

class MapOperator final : public Operator {
 public:
  MapOperator(const LinearMap& map, KrylovProducts& products) : map_(map), products_(products) {}

  void Apply(const Vectors& x, Vectors& y, Belos::ETrans /*transpose*/) const override {
    for (int j = 0; j < x.GetNumberVecs(); ++j) {
      map_(KrylovVectors::column_of(x, j), KrylovVectors::column_of(y, j));
      products_.expect(KrylovVectors::column_of(y, j));
    }
  }

 private:
  const LinearMap& map_;
  KrylovProducts& products_;
};

}  // namespace

struct Gmres::Parts {
  VectorPool pool;
  int restart;
  bool flexible;
};

int Gmres::vectors_needed(int restart, bool flexible) {
  return (flexible ? 2 * restart : restart) + 7;
}

Gmres::Gmres(Offset size, int restart, bool flexible, MPI_Comm comm)
    : parts_(new Parts{{size, vectors_needed(restart, flexible), comm}, restart, flexible}) {}

Gmres::~Gmres() = default;

LinearResult Gmres::solve(const LinearMap& matrix, const LinearMap& preconditioner,
                          const Field& right_side, const Field& solution, double tolerance,
                          int max_iterations) {
  const Stopwatch watch(Phase::krylov);
  fill(solution, 0.0);
  KrylovProducts& products = parts_->pool.products;
  products.forget();
  const MapOperator system(matrix, products);
  const MapOperator approximate_inverse(preconditioner, products);
  KrylovVectors x(parts_->pool, solution);
  const KrylovVectors b(parts_->pool, right_side);

  Belos::LinearProblem<double, Vectors, Operator> problem(
      Teuchos::rcpFromRef(system), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b));
  problem.setRightPrec(Teuchos::rcpFromRef(approximate_inverse));
  problem.setInitResVec(Teuchos::rcpFromRef(b));
  problem.setProblem();

  const auto parameters = Teuchos::parameterList();
  parameters->set("Num Blocks",
                  static_cast<int>(std::min<Offset>(parts_->restart, b.GetGlobalLength())));
  parameters->set("Flexible Gmres", parts_->flexible);
  parameters->set("Maximum Iterations", max_iterations);
  parameters->set("Maximum Restarts", max_iterations);
  parameters->set("Convergence Tolerance", tolerance);
  parameters->set("Orthogonalization", "DGKS");
  std::ostringstream unheard;
  parameters->set("Output Stream", Teuchos::rcpFromRef<std::ostream>(unheard));

  Belos::BlockGmresSolMgr<double, Vectors, Operator> solver(Teuchos::rcpFromRef(problem),
                                                            parameters);
  // One pass of classical Gram-Schmidt, and a second only after severe cancellation. Belos 13.2
  // crashes if it gets this constant together with the method.
  const auto one_pass = Teuchos::parameterList();
  one_pass->set("Orthogonalization Constant", 1e-3);
  solver.setParameters(one_pass);
  try {
    solver.solve();
  } catch (const Belos::BelosError&) {
    // All ranks see the same norms, and so the same failure.
    return {solver.getNumIters(), std::numeric_limits<double>::quiet_NaN()};
  }
  return {solver.getNumIters(), solver.achievedTol()};
}

}  // namespace bowshock

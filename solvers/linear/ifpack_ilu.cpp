#include "solvers/linear/ifpack_ilu.hpp"

#ifndef BOWSHOCK_WITHOUT_IFPACK

#include <Ifpack2_Experimental_RBILUK.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_BlockCrsMatrix.hpp>
#include <Tpetra_BlockMultiVector.hpp>
#include <Tpetra_Vector.hpp>
#include <map>

#include "solvers/linear/coupling_pattern.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {
namespace {

using BlockMatrix = Tpetra::BlockCrsMatrix<double>;
using Ilu = Ifpack2::Experimental::RBILUK<Tpetra::RowMatrix<double>>;
using Graph = Tpetra::CrsGraph<>;

Teuchos::RCP<Graph> make_graph(const DeviceGrid& space, const BlockPattern& pattern) {
  const Shape& shape = space.grid.shape;
  const auto alone = Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF));
  const auto map = Teuchos::rcp(new Tpetra::Map<>(shape.elements, 0, alone));
  auto graph = Teuchos::rcp(new Graph(map, map, shape.sides() + 1));
  for (int element = 0; element < shape.elements; ++element) {
    std::vector<int> columns{element};
    for (int side = 0; side < shape.sides(); ++side) {
      if (pattern.has(element, side)) columns.push_back(space.side(element, side).neighbor);
    }
    graph->insertLocalIndices(element, static_cast<int>(columns.size()), columns.data());
  }
  graph->fillComplete();
  return graph;
}

class IfpackIlu final : public ApproximateInverse {
 public:
  explicit IfpackIlu(const DeviceGrid& space)
      : space_(space),
        blocks_(space.grid.shape),
        pattern_(space, Couplings::within_rank),
        buffer_("bowshock::blocks::batch", pattern_.columns() * blocks_.size + block_padding),
        graph_(make_graph(space, pattern_.on_host())),
        matrix_(Teuchos::rcp(new BlockMatrix(*graph_, blocks_.size))),
        right_side_(matrix_->getRangeMap()),
        solution_(matrix_->getDomainMap()) {}

  void update(const Linearization& state) override {
    state_ = state.field;
    if (space_.grid.shape.elements == 0) return;
    const std::vector<float> values = assemble_on_host(space_.grid, state, pattern_, buffer_);
    const Stopwatch watch(Phase::factorization);
    for (int element = 0; element < space_.grid.shape.elements; ++element) {
      fill_row(element, &values[pattern_.on_host().first_columns[element] * blocks_.size]);
    }
    ilu_.reset();
    ilu_ = std::make_unique<Ilu>(Teuchos::rcp_implicit_cast<const BlockMatrix>(matrix_));
    try {
      ilu_->initialize();
      ilu_->compute();
    } catch (const std::runtime_error&) {
      ilu_.reset();
    }
  }

  void apply(const double* right_side, double* solution) override {
    const Stopwatch watch(Phase::block_solve);
    const Offset size = space_.grid.shape.field_size();
    download(Field(const_cast<double*>(right_side), size), tiled_);
    if (ilu_ == nullptr) {
      // A singular block on one rank must fail the solve on all, as it does in the other kinds.
      std::fill(tiled_.begin(), tiled_.end(), std::numeric_limits<double>::quiet_NaN());
    } else {
      for_unknowns(right_side_, [](double& row, double tiled) { row = tiled; });
      ilu_->apply(right_side_, solution_);
      for_unknowns(solution_, [](double row, double& tiled) { tiled = row; });
    }
    upload(tiled_, Field(solution, size));
    change_to_conserved(space_.grid, state_, solution, nullptr);
  }

 private:
  void fill_row(int element, const float* values) {
    const int size = blocks_.size;
    std::map<int, std::vector<double>> row;
    // Tpetra's blocks are row-major.
    const auto add = [&](int column, const auto* block) {
      std::vector<double>& sum = row[column];
      sum.resize(Offset{size} * size);
      for (int j = 0; j < size; ++j) {
        for (int i = 0; i < size; ++i) sum[Offset{i} * size + j] += block[Offset{j} * size + i];
      }
    };
    add(element, values);
    const BlockPattern pattern = pattern_.on_host();
    for (int side = 0; side < space_.grid.shape.sides(); ++side) {
      if (!pattern.has(element, side)) continue;
      const SideRecord& record = space_.side(element, side);
      const float* coupling =
          values + Offset{pattern.coupling_column(blocks_, element, side)} * size;
      add(record.neighbor, expand_coupling(space_, coupling, record.neighbor_side).data());
    }
    for (const auto& [column, block] : row)
      matrix_->replaceLocalValues(element, &column, block.data(), 1);
  }

  template <class Visit>
  void for_unknowns(Tpetra::Vector<double>& vector, const Visit& visit) {
    const Shape& shape = space_.grid.shape;
    const auto rows = vector.getLocalViewHost(Tpetra::Access::ReadWrite);
    Offset row = 0;
    for (int element = 0; element < shape.elements; ++element) {
      for (int point = 0; point < shape.points(); ++point) {
        for (int v = 0; v < shape.variables; ++v) {
          visit(rows(row++, 0), tiled_[shape.field_index(element, v, point)]);
        }
      }
    }
  }

  const DeviceGrid& space_;
  BlockShape blocks_;
  CouplingPattern pattern_;
  DeviceArray<float> buffer_;
  Teuchos::RCP<Graph> graph_;
  Teuchos::RCP<BlockMatrix> matrix_;
  Tpetra::Vector<double> right_side_;
  Tpetra::Vector<double> solution_;
  std::unique_ptr<Ilu> ilu_;
  std::vector<double> tiled_;
  const double* state_ = nullptr;
};

}  // namespace

bool has_ifpack() { return true; }

std::unique_ptr<ApproximateInverse> make_ifpack_ilu(const DeviceGrid& space) {
  return std::make_unique<IfpackIlu>(space);
}

}  // namespace bowshock

#else

namespace bowshock {

bool has_ifpack() { return false; }

std::unique_ptr<ApproximateInverse> make_ifpack_ilu(const DeviceGrid& /*space*/) {
  throw std::logic_error("this build has no Ifpack2");
}

}  // namespace bowshock

#endif

#include "solvers/linear/overlap.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/collective.hpp"
#include "solvers/machine.hpp"
#include "solvers/stopwatch.hpp"

namespace bowshock {

/// A rank, and an element's number there.
using Address = std::pair<int, int>;

struct CopiedElement {
  Address address;
  bool leads;
  std::vector<SideLink> links;
};

namespace {

Address across(const DeviceGrid& space, int ghost) {
  const ElementSide& face = space.halo_face(ghost);
  const SideLink& link = space.problem.part.link(face.element, face.side);
  return {link.rank, link.element};
}

/// The leading ones first, and otherwise in their owners' order, which keeps lines together.
std::vector<CopiedElement> find_copies(const DeviceGrid& space) {
  const Shape& shape = space.grid.shape;
  const MeshPart& part = space.problem.part;
  std::vector<double> ours;
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    const int element = space.halo_face(ghost).element;
    ours.push_back(static_cast<double>(part.global_ids[element]));
    for (int side = 0; side < shape.sides(); ++side) {
      const SideLink& link = part.link(element, side);
      ours.insert(ours.end(), {double(link.rank), double(link.element), double(link.side)});
    }
  }
  const int width = 1 + 3 * shape.sides();
  const std::vector<double> theirs = space.faces.neighborhood.swap(ours, width);

  std::vector<CopiedElement> copies;
  std::set<Address> seen;
  for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
    if (!seen.insert(across(space, ghost)).second) continue;
    const Offset first = Offset{ghost} * width;
    CopiedElement copy{across(space, ghost), theirs[first] < ours[first], {}};
    for (Offset i = first + 1; i < first + width; i += 3)
      copy.links.push_back({int(theirs[i]), int(theirs[i + 1]), int(theirs[i + 2])});
    copies.push_back(std::move(copy));
  }
  std::sort(copies.begin(), copies.end(), [](const CopiedElement& a, const CopiedElement& b) {
    return std::pair(!a.leads, a.address) < std::pair(!b.leads, b.address);
  });
  return copies;
}

/// Gives the elements from `first` up to `end` the next turns, in wavefronts on a GPU.
void append_turns(const CouplingGraph& graph, int first, int end, EliminationOrder& order) {
  std::vector<int> levels(end - first);
  std::vector<std::vector<int>> groups;
  for (int element = first; element < end; ++element) {
    int& level = levels[element - first];
    for (int side = 0; side < graph.shape.sides() && device().lanes_are_threads; ++side) {
      const int other = graph.side(element, side).neighbor;
      if (graph.has(element, side) && other >= first && other < element)
        level = std::max(level, levels[other - first] + 1);
    }
    if (level == static_cast<int>(groups.size())) groups.emplace_back();
    groups[level].push_back(element);
  }
  for (const std::vector<int>& group : groups) {
    order.elements.insert(order.elements.end(), group.begin(), group.end());
    order.group_starts.push_back(static_cast<int>(order.elements.size()));
  }
}

EliminationOrder order_with_copies(const CouplingGraph& graph, const EliminationOrder& own_order,
                                   int own, int leading) {
  EliminationOrder order;
  order.group_starts = {0};
  append_turns(graph, own, own + leading, order);
  for (int turn = 0; turn < own; ++turn) order.elements.push_back(own_order[turn]);
  for (const int start : own_order.group_starts) {
    if (start > 0) order.group_starts.push_back(leading + start);
  }
  append_turns(graph, own + leading, graph.shape.elements, order);
  if (!device().lanes_are_threads) order.group_starts = {0, graph.shape.elements};
  return order;
}

}  // namespace

struct Overlap::Layout {
  const DeviceGrid& space;
  const Shape& shape = space.grid.shape;
  std::vector<CopiedElement> copies = find_copies(space);
  std::map<Address, int> numbers;
  /// Our elements that others copy.
  std::vector<int> lent;

  explicit Layout(const DeviceGrid& of) : space(of) {
    for (const CopiedElement& copy : copies)
      numbers.emplace(copy.address, shape.elements + static_cast<int>(numbers.size()));
    std::set<int> elements;
    for (int ghost = 0; ghost < shape.ghosts; ++ghost)
      elements.insert(space.halo_face(ghost).element);
    lent.assign(elements.begin(), elements.end());
  }

  /// With the couplings within the subdomain, or with all that the owners assemble.
  [[nodiscard]] CouplingGraph graph(bool keeps_all) const {
    const int rank = rank_of(space.problem.comm);
    CouplingGraph graph{shape, {}, {}};
    graph.shape.elements += static_cast<int>(copies.size());
    for (int element = 0; element < graph.shape.elements; ++element) {
      int& mask = graph.masks.emplace_back();
      for (int side = 0; side < shape.sides(); ++side) {
        const SideLink& link = element < shape.elements
                                   ? space.problem.part.link(element, side)
                                   : copies[element - shape.elements].links[side];
        const auto found = numbers.find({link.rank, link.element});
        const int other = link.rank == rank        ? link.element
                          : found != numbers.end() ? found->second
                                                   : -1;
        graph.sides.push_back({0, 0, other, link.side});
        if (keeps_all ? !link.is_boundary() : other >= 0 && other != element) mask |= 1 << side;
      }
    }
    return graph;
  }

  /// An element that lies across several faces comes once for each; the repeats go to spare places.
  [[nodiscard]] Halo halo() const {
    std::vector<int> sources;
    std::vector<int> targets;
    std::set<Address> seen;
    int spare = static_cast<int>(copies.size());
    for (int ghost = 0; ghost < shape.ghosts; ++ghost) {
      const Address address = across(space, ghost);
      const int place =
          seen.insert(address).second ? numbers.at(address) - shape.elements : spare++;
      sources.push_back(static_cast<int>(shape.field_index(space.halo_face(ghost).element, 0, 0)));
      targets.push_back(static_cast<int>(shape.field_index(place, 0, 0)));
    }
    return {space.faces.neighborhood, sources, targets, shape.element_unknowns(), shape.lanes};
  }
};

Overlap::Overlap(const DeviceGrid& space, const EliminationOrder& own_order)
    : Overlap(space, own_order, Layout(space)) {}

Overlap::Overlap(const DeviceGrid& space, const EliminationOrder& own_order, const Layout& layout)
    : space_(space),
      leading_(
          static_cast<int>(std::count_if(layout.copies.begin(), layout.copies.end(),
                                         [](const CopiedElement& copy) { return copy.leads; }))),
      graph_(layout.graph(false)),
      order_(order_with_copies(graph_, own_order, layout.shape.elements, leading_)),
      sides_(to_device("bowshock::overlap::sides", graph_.sides)),
      lent_(CouplingGraph::of(space, Couplings::all), layout.lent),
      borrowed_(layout.graph(true),
                [&] {
                  std::vector<int> copies = order_.elements;
                  const auto first_own = copies.begin() + leading_;
                  copies.erase(first_own, first_own + layout.shape.elements);
                  return copies;
                }()),
      lent_count_(static_cast<int>(layout.lent.size())),
      outgoing_("bowshock::overlap::outgoing",
                lent_.columns() * layout.shape.element_unknowns() + block_padding),
      incoming_("bowshock::overlap::incoming",
                borrowed_.columns() * layout.shape.element_unknowns() + block_padding),
      halo_(layout.halo()),
      values_("bowshock::overlap::values", Offset{layout.shape.tiles_for(layout.shape.ghosts)} *
                                               layout.shape.lanes *
                                               layout.shape.element_unknowns()) {
  const BlockShape blocks(layout.shape);
  const auto parcel = [&](const CouplingPattern& owner, int element, int rank) {
    const BlockPattern pattern = owner.on_host();
    return Parcel{rank, pattern.first_columns[element] * blocks.size,
                  pattern.coupling_column(blocks, element, layout.shape.sides()) * blocks.size};
  };
  // Both ranks go through their common faces in the same order, so their messages match.
  std::set<Address> sent;
  std::set<Address> received;
  for (int ghost = 0; ghost < layout.shape.ghosts; ++ghost) {
    const Address theirs = across(space, ghost);
    const int ours = space.halo_face(ghost).element;
    if (sent.emplace(theirs.first, ours).second) sent_.push_back(parcel(lent_, ours, theirs.first));
    if (received.insert(theirs).second)
      received_.push_back(parcel(borrowed_, layout.numbers.at(theirs), theirs.first));
  }
}

Grid Overlap::grid() const {
  Grid grid = space_.grid;
  grid.shape = graph_.shape;
  grid.sides = sides_.data();
  return grid;
}

std::array<BlockBatch, 2> Overlap::fetch_blocks(const Linearization& state) {
  if (lent_count_ > 0) {
    const Stopwatch watch(Phase::assembly);
    assemble_blocks(space_.grid, state,
                    {lent_.on_device(), {0, lent_count_, lent_.order()}, 0, outgoing_.data()});
  }
  const Stopwatch watch(Phase::halo);
  if (mpi_reads_device_memory()) {
    wait_for_device();
    swap_blocks(outgoing_.data(), incoming_.data());
  } else {
    std::vector<float> incoming(incoming_.size());
    swap_blocks(to_host(outgoing_).data(), incoming.data());
    upload(incoming, incoming_);
  }
  const int trailing = leading_ + space_.grid.shape.elements;
  const auto batch = [&](int first, int end) {
    return BlockBatch{borrowed_.on_device(), {first, end - first}, 0, incoming_.data()};
  };
  return {batch(0, leading_), batch(trailing, graph_.shape.elements)};
}

void Overlap::swap_blocks(const float* outgoing, float* incoming) const {
  constexpr int tag = 8;
  MPI_Comm comm = space_.problem.comm;
  std::vector<MPI_Request> requests;
  for (const Parcel& parcel : received_) {
    MPI_Irecv(incoming + parcel.first, parcel.count, MPI_FLOAT, parcel.rank, tag, comm,
              &requests.emplace_back());
  }
  for (const Parcel& parcel : sent_) {
    MPI_Isend(outgoing + parcel.first, parcel.count, MPI_FLOAT, parcel.rank, tag, comm,
              &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

const double* Overlap::fetch(const double* field) {
  halo_.start(field);
  halo_.finish(values_.data());
  return values_.data();
}

double Overlap::bytes_per_copy(const Shape& shape) {
  const BlockShape blocks(shape);
  return 8.0 * blocks.size * (blocks.size + shape.sides() * blocks.rank + 4.0);
}

}  // namespace bowshock

#pragma once

#include <mpi.h>

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "mesh/mesh.hpp"

namespace bowshock {

/// An all-to-all pattern that carries items to chosen ranks and answers back. All is collective.
class Route {
 public:
  /// Item i goes to rank `destinations[i]`.
  Route(const std::vector<int>& destinations, MPI_Comm comm);

  /// What the others sent here, by rank and then in their order. An item is `width` values.
  template <class T>
  [[nodiscard]] std::vector<T> send(const std::vector<T>& items, std::size_t width = 1) const {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> packed(items.size());
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      std::copy_n(&items[i * width], width, &packed[slots_[i] * width]);
    }
    std::vector<T> received(received_count() * width);
    exchange(packed.data(), outgoing_, received.data(), incoming_, sizeof(T) * width);
    return received;
  }

  /// Takes an answer for each item received, and returns one for each item sent.
  template <class T>
  [[nodiscard]] std::vector<T> reply(const std::vector<T>& answers) const {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> packed(slots_.size());
    exchange(answers.data(), incoming_, packed.data(), outgoing_, sizeof(T));
    std::vector<T> ordered(slots_.size());
    for (std::size_t i = 0; i < slots_.size(); ++i) ordered[i] = packed[slots_[i]];
    return ordered;
  }

  [[nodiscard]] std::size_t received_count() const { return incoming_.back(); }
  /// The rank that sent the received item `index`.
  [[nodiscard]] int source(std::size_t index) const;

 private:
  void exchange(const void* from, const std::vector<int>& from_offsets, void* to,
                const std::vector<int>& to_offsets, std::size_t item_bytes) const;

  MPI_Comm comm_;
  /// Each item's place when sorted by destination.
  std::vector<int> slots_;
  /// Where each rank's items start, and the total.
  std::vector<int> outgoing_;
  std::vector<int> incoming_;
};

/// Items numbered consecutively over the ranks.
class BlockLayout {
 public:
  /// Collective.
  BlockLayout(GlobalIndex local_count, MPI_Comm comm);

  [[nodiscard]] GlobalIndex first() const { return first_; }
  [[nodiscard]] GlobalIndex total() const { return offsets_.back(); }
  [[nodiscard]] MPI_Comm comm() const { return comm_; }
  [[nodiscard]] int owner(GlobalIndex item) const;

  /// The owners' `values` for the items `wanted`; a negative item gives T{}. Collective.
  template <class T>
  [[nodiscard]] std::vector<T> fetch(const std::vector<GlobalIndex>& wanted,
                                     const std::vector<T>& values) const {
    std::vector<T> found(wanted.size());
    std::vector<std::size_t> places;
    std::vector<GlobalIndex> remote;
    std::vector<int> owners;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      if (wanted[i] >= first_ && wanted[i] - first_ < GlobalIndex(values.size())) {
        found[i] = values[wanted[i] - first_];
      } else if (wanted[i] >= 0) {
        places.push_back(i);
        remote.push_back(wanted[i]);
        owners.push_back(owner(wanted[i]));
      }
    }
    const Route route(owners, comm_);
    std::vector<T> answers;
    for (const GlobalIndex item : route.send(remote)) answers.push_back(values[item - first_]);
    answers = route.reply(answers);
    for (std::size_t i = 0; i < places.size(); ++i) found[places[i]] = answers[i];
    return found;
  }

 private:
  MPI_Comm comm_;
  std::vector<GlobalIndex> offsets_;
  GlobalIndex first_ = 0;
};

/// The first of `count` items that part `part` of `parts` nearly equal ones holds.
constexpr GlobalIndex share_start(GlobalIndex count, int part, int parts) {
  return count / parts * part + std::min<GlobalIndex>(part, count % parts);
}

/// The route that takes each vertex number to the one rank that answers for it.
Route route_to_vertex_keepers(const std::vector<GlobalIndex>& vertices, MPI_Comm comm);

/// The elements that arrive when each of `mesh` goes along `route`.
Mesh send_elements(const Mesh& mesh, const Route& route);

/// On rank 0, the whole mesh of which each rank has the elements `ids`.
Mesh gather(const Mesh& own, const std::vector<GlobalIndex>& ids, MPI_Comm comm);

/// This rank's share of the mesh that rank 0 passes; what the others pass is ignored.
Mesh scatter(Mesh whole, MPI_Comm comm);

}  // namespace bowshock

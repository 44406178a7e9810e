#pragma once

#include <cstdint>

#include "kolloid/halo/messenger.hpp"

namespace kolloid::detail {

/// Sends chosen items of a device array to neighbouring ranks, and replies back along the same way.
class Distributor {
 public:
  Distributor(const Space& space, const Decomposition& decomposition);

  /// Sets aside memory for sending and receiving this many items. Call it before plan().
  void reserve_items(int count, std::size_t item_bytes);

  /// Item n will go along route r if bit r of routes(n) is set. Talks to the neighbours.
  void plan(const Array<std::uint32_t>& routes, int count);

  [[nodiscard]] int sent() const { return sent_.back(); }
  [[nodiscard]] int received() const { return received_.back(); }

  /// Sends pack(item, route's crossing) for each planned item, and stores what arrives at `to`.
  template <class T, class Pack>
  void send(T* to, const Pack& pack) {
    const Span<T> packed = buffer<T>();
    const auto entries = entries_;
    const auto routes = routes_;
    for_each(
        "Kolloid::Distributor::pack", space_, sent(), KOKKOS_LAMBDA(std::int64_t n) {
          packed(n) = pack(entries(n).item, routes(entries(n).route).crossing);
        });
    messenger_.start(packed.data(), sent_, to, received_, sizeof(T));
    messenger_.finish();
  }

  /// Returns a value for each received item to its sender, which calls merge(item, value).
  template <class T, class Merge>
  void reply(const T* from, const Merge& merge) {
    const Span<T> replies = buffer<T>();
    messenger_.start(from, received_, replies.data(), sent_, sizeof(T), Messenger::Way::backward);
    messenger_.finish();
    const auto entries = entries_;
    for_each(
        "Kolloid::Distributor::merge", space_, sent(),
        KOKKOS_LAMBDA(std::int64_t n) { merge(entries(n).item, replies(n)); });
  }

  [[nodiscard]] const Array<Route>& routes() const { return routes_; }

  struct Entry {
    int item, route;
  };

 private:
  template <class T>
  Span<T> buffer() {
    reserve(buffer_, "Kolloid::Distributor::buffer", sent() * sizeof(T));
    return Span<T>(reinterpret_cast<T*>(buffer_.data()), sent());
  }

  Space space_;
  Messenger messenger_;
  Array<Route> routes_;
  Array<Entry> entries_;
  Array<int> starts_;
  Array<char> buffer_;
  Segments sent_{}, received_{};
};

}  // namespace kolloid::detail

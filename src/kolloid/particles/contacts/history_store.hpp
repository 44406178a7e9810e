#pragma once

#include <vector>

#include "kolloid/particles/bodies/store.hpp"
#include "kolloid/particles/contacts/contact_list.hpp"

namespace kolloid::detail {

/// The histories of a rank's contacts. A step's laws read those that the last step has left, and
/// write new ones beside the list of contacts. A body that changes rank takes its own along.
class HistoryStore {
 public:
  /// `saved` are those of a checkpoint, in order, and Body::histories says where they lie.
  HistoryStore(const Space& space, const Decomposition& decomposition,
               const std::vector<History>& saved);

  /// For the laws of the coming step, with room for that list's contacts.
  [[nodiscard]] Histories for_contacts(const ContactList& list);

  /// Ends a step. Call it once the bodies have moved, and before they are handed over. Collective
  /// among neighbours.
  void keep(const ContactList& list, const BodyStore& store);

  /// Those that the coming step starts from, for the bodies of this rank, in order.
  [[nodiscard]] std::vector<History> kept(const std::vector<Body>& owned) const;

 private:
  Space space_;
  Distributor distributor_;
  bool alone_;
  Histories histories_;
  int kept_count_;
};

/// Tells each body where its histories lie among these, which are in order.
void link_histories(const std::vector<History>& histories, std::vector<Body>& bodies);

}  // namespace kolloid::detail

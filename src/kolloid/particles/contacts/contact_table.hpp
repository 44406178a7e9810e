#pragma once

#include <vector>

#include "kolloid/particles/contacts/contact_list.hpp"

namespace kolloid::detail {

/// The pairs that touch and whose first body is this rank's, in order, with the forces of the
/// coming step.
std::vector<ContactRow> contact_table(const Space& space, const ContactList& list,
                                      const std::vector<Body>& owned, const Index& box);

}  // namespace kolloid::detail

#include "kolloid/particles/laws/laws.hpp"

#include "kolloid/particles/coupling/footprint.hpp"

namespace kolloid::detail {
namespace {

struct Exert {
  Laws laws;
  Contacts contacts;
  Locator locate;
  Array<GroupTraits> traits;
  Mixture mixture;

  KOKKOS_FUNCTION void operator()(std::int64_t n) const {
    Contact& contact = contacts.all(n);
    locate(contact);
    contact.load = {};
    contact.squeeze = {};
    const Body& other = locate.bodies(contact.with_body() ? contact.other : contact.own);
    laws.exert({contacts, contact, locate.bodies(contact.own), other, traits, mixture});
  }
};

}  // namespace

Reach reach_of(const std::vector<ParticleGroup>& groups, const Interactions& interactions) {
  return {longest_semi_axis(groups), has_ellipsoids(groups),
          std::max(skin_depth, Laws::range(interactions))};
}

double voxel_range(const Interactions& interactions) { return Hertz::range(interactions); }

void exert(const Space& space, const Laws& laws, const ContactList& list, const Locator& locator,
           const Array<GroupTraits>& traits, const Mixture& mixture) {
  for_each("Kolloid::Contacts::exert", space, list.size(),
           Exert{laws, list.contacts(), locator, traits, mixture});
}

}  // namespace kolloid::detail

#include "kolloid/halo/message_route.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/cases.hpp"
#include "support/setting.hpp"

namespace kolloid::test {
namespace {

using detail::GpuMessaging;
using testing::HasSubstr;

constexpr const char* cray = "MPI VERSION    : CRAY MPICH version 8.1.28.2 (ANL base 3.4a2)";
constexpr const char* mpich = "MPICH Version: 4.2.0";
constexpr const char* straight = "straight to MPI, since MPI takes GPU memory";

std::string route(const GpuMessaging& gpu, const char* cray_switch, const char* chosen = "") {
  const Setting first("MPICH_GPU_SUPPORT_ENABLED", cray_switch);
  const Setting second("KOLLOID_MPI_BUFFERS", chosen);
  return detail::message_route(gpu).text();
}

TEST(MessageRoute, FollowsTheAnswerOfMpiWhateverCraysSwitchSays) {
  for (const char* cray_switch : {"", "0", "1"}) {
    SCOPED_TRACE(cray_switch);
    EXPECT_EQ(route({mpich, true, ""}, cray_switch), straight);
    EXPECT_EQ(route({mpich, false, ""}, cray_switch),
              "through host buffers, since MPI cannot take GPU memory");
    EXPECT_EQ(route({mpich, std::nullopt, ""}, cray_switch),
              "through host buffers, since MPI does not say that it takes GPU memory");
  }
}

TEST(MessageRoute, CraysMpiNeedsItsSwitchAndMustNotDeny) {
  for (const std::optional<bool> answer : {std::optional(true), std::optional<bool>()}) {
    EXPECT_EQ(route({cray, answer, ""}, "1"), straight);
    EXPECT_EQ(route({cray, answer, ""}, ""),
              "through host buffers, since MPI cannot take GPU memory without "
              "MPICH_GPU_SUPPORT_ENABLED=1");
  }
  EXPECT_THAT(route({cray, false, ""}, "1"), HasSubstr("through host"));
}

TEST(MessageRoute, MemoryFromAPoolGoesThroughTheHostUnlessTheUserInsists) {
  const GpuMessaging pooled{cray, true, "hipMallocAsync"};
  EXPECT_THAT(route(pooled, "1"),
              HasSubstr("through host buffers, since Kokkos allocates with hipMallocAsync"));
  EXPECT_THAT(route(pooled, "1", "device"), HasSubstr("straight"));
}

TEST(MessageRoute, TheUserCannotInsistAgainstMpi) {
  EXPECT_THAT(route({mpich, std::nullopt, ""}, "", "device"), HasSubstr("straight"));
  EXPECT_THAT(refusal([] {
                route({mpich, false, ""}, "1", "device");
              }),
              HasSubstr("cannot take GPU memory"));
  EXPECT_THAT(refusal([] {
                route({cray, true, ""}, "0", "device");
              }),
              HasSubstr("MPICH_GPU_SUPPORT_ENABLED=1"));
}

}  // namespace
}  // namespace kolloid::test

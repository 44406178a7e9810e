#pragma once

#include "kolloid/core/settings.hpp"

namespace kolloid::detail {

/// The surface tension adds (9/4) omega sigma |G| w_i times: `axis_gain` n_x^2 + `axis_offset`
/// along x, and `plane_gain` (n_x^2 + n_y^2) + 2 c_x c_y n_x n_y + `plane_offset` on a diagonal in
/// x and y.
template <class Real>
struct TensionForm {
  Real axis_gain = 3, axis_offset = Real{-5} / 3, plane_gain = -1, plane_offset = Real{1} / 3;

  explicit TensionForm(Fluid::Perturbation form) {
    if (form == Fluid::Perturbation::isotropic) return;
    axis_gain = plane_gain = 1;
    axis_offset = Real{-1} / 3;
    plane_offset = Real{-4} / 3;
  }
};

}  // namespace kolloid::detail

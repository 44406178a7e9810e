#include <fmt/format.h>

#include <cmath>

#include "kolloid/report/phrases.hpp"
#include "kolloid/report/verdict.hpp"

namespace kolloid::detail {
namespace {

Verdict of_permeability(const Findings& findings) {
  const std::vector<double>& steps = findings.stats["step"];
  const std::vector<double>& values = findings.stats["permeability"];
  const std::size_t first = start_of_last_part(steps, 10);
  const double ratio = values.back() / values[first];
  if (first + 1 == steps.size() || !(values.back() > 0 && std::abs(ratio - 1) < 0.005)) {
    return {"Its permeability has not settled.",
            fmt::format("It is {:.3g} at step {:.0f}, and was {:.3g} at step {:.0f}. Run on, with "
                        "run.until_steady; `kolloid check` says whether the pores connect.",
                        values.back(), steps.back(), values[first], steps[first])};
  }
  return {fmt::format("Its permeability is {:.4g} square sites.", values.back()),
          fmt::format("Since step {:.0f} that {}.{}", steps[first], change_text(ratio),
                      findings.uses_bgk
                          ? " With BGK it depends on the viscosity, so use `collision: trt`."
                          : "")};
}

/// A row of rheology.csv.
class Stretch {
 public:
  Stretch(const Findings& findings, std::size_t row)
      : table_(findings.tables[rheology_table]),
        row_(row),
        has_structure_(findings.two_fluids || findings.stats.has("particles")) {}

  [[nodiscard]] double operator[](const char* column) const { return table_[column][row_]; }
  [[nodiscard]] bool is_wave() const { return !std::isnan((*this)["period"]); }

  /// Why its figures are not to be trusted; empty if nothing says so.
  [[nodiscard]] std::string doubts() const {
    const Stretch& row = *this;
    std::string text;
    if (row[is_wave() ? "loss_modulus" : "viscosity"] <= 0)
      text += " No fluid has a value of 0 or less.";
    if (std::abs(row["drift"]) > 0.05) {
      text += fmt::format(" The stress is not steady: it drifts by {:.0f} % of its mean.",
                          100 * std::abs(row["drift"]));
    } else if (row["viscosity_error"] > 0.2 * std::abs(row["viscosity"])) {
      text += " The stress is not steady: it swings widely.";
    }
    if (has_structure_ && row["strain"] < 1)
      text += fmt::format(" The strain is only {:.2g}, and a structure needs 1 or more to adapt.",
                          row["strain"]);
    return text;
  }

  [[nodiscard]] Verdict verdict() const {
    const Stretch& row = *this;
    const std::string steps =
        fmt::format("From step {:.0f} to {:.0f}", row["first_step"], row["last_step"]);
    const std::string where = is_wave()
                                  ? fmt::format("a period of {:g} and a strain amplitude of {:.3g}",
                                                row["period"], row["strain_amplitude"])
                                  : fmt::format("a shear rate of {:.3g}", row["shear_rate"]);
    const std::string figure =
        is_wave() ? fmt::format("G′ = {} and G″ = {}", estimate("storage_modulus", "storage_error"),
                                estimate("loss_modulus", "loss_error"))
                  : estimate("viscosity", "viscosity_error");
    if (const std::string reasons = doubts(); !reasons.empty()) {
      return {fmt::format("No {} to trust at {}.", is_wave() ? "moduli" : "viscosity", where),
              fmt::format("{}, the stress gives {}.{}", steps, figure, reasons)};
    }
    if (is_wave()) return {figure + ".", fmt::format("{}, at {}.", steps, where)};
    std::string evidence = fmt::format("{}, over a strain of {:.2g}.", steps, row["strain"]);
    if (has_structure_ && !std::isnan(row["n1"]))
      evidence += fmt::format(" N₁ = {} and N₂ = {}.", estimate("n1", "n1_error"),
                              estimate("n2", "n2_error"));
    return {fmt::format("Its dynamic viscosity is {} at {}.", figure, where), evidence};
  }

 private:
  [[nodiscard]] std::string estimate(const char* value, const char* error) const {
    return with_error((*this)[value], (*this)[error]);
  }

  const NumberTable& table_;
  std::size_t row_;
  bool has_structure_;
};

}  // namespace

std::vector<Verdict> flow_verdicts(const Findings& findings) {
  std::vector<Verdict> all;
  if (findings.stats.has("permeability")) all.push_back(of_permeability(findings));
  if (!findings.stats.has("shear_stress")) return all;
  const std::size_t count = findings.tables[rheology_table]["first_step"].size();
  if (count == 0) {
    all.push_back({"Too little shear for a viscosity or moduli.",
                   "They need 11 rows of stats.csv at one rate, or two cycles of six rows."});
  }
  constexpr std::size_t most = 8;
  for (const std::size_t row : spread(count, most)) all.push_back(Stretch(findings, row).verdict());
  if (count > most) {
    double doubtful = 0;
    for (std::size_t row = 0; row < count; ++row)
      doubtful += Stretch(findings, row).doubts().empty() ? 0 : 1;
    all.push_back({fmt::format("Those are {} of {} stretches.", most, count),
                   fmt::format("rheology.csv has them all, with {} in doubt.",
                               counted(doubtful, "row", "rows"))});
  }
  return all;
}

}  // namespace kolloid::detail

#include "runtime/solver/residual.h"

#include <algorithm>
#include <limits>

namespace dgcc::runtime {
namespace {

/// A rate's *excess* is how many last digits of its variable it changes at the run's pace. Up to
/// this, a step loses the change.
constexpr double lost_excess = 2;
/// Up to this, it may be the operator's own noise, which is about 8 for a gas at order 4.
double noisy_excess(const KernelPlan& plan) {
  const double order = std::max(plan.elements[0].element.order, 4);
  return (plan.precision == Precision::Double ? 16 : 2) * order * order;
}

/// Where things lie in Progress::residual_memory. Each component's largest rate and size follow.
enum ResidualMemory { LowestExcess, LowestAtStep, FirstPeak };

/// Whether the excess, which is small, has stopped falling.
bool has_settled(double excess, const KernelPlan& plan, Progress& progress) {
  std::vector<double>& memory = progress.residual_memory;
  const auto steps = static_cast<double>(progress.steps);
  const double since = memory[LowestAtStep];
  const bool is_small = excess <= noisy_excess(plan);
  if (is_small && steps - since > std::max(50.0, since / 8)) return true;
  if (!is_small || excess < 0.9 * memory[LowestExcess]) {
    memory[LowestExcess] = excess;
    memory[LowestAtStep] = steps;
  }
  return false;
}

}  // namespace

double residual_of(std::span<const double> rates, const Readings& present, const KernelPlan& plan,
                   Progress& progress) {
  const double digit = plan.precision == Precision::Double ? std::numeric_limits<double>::epsilon()
                                                           : std::numeric_limits<float>::epsilon();
  const double steps_per_time =
      progress.t > 0 ? static_cast<double>(progress.steps) / progress.t : 0;
  const double pace = std::max(present.spectral_radius, steps_per_time);
  std::vector<double> sizes;
  std::vector<double> excesses;
  for (std::size_t c = 0; c < rates.size(); ++c) {
    sizes.push_back(std::max(present.scales.sizes[c], present.carried[c]));
    excesses.push_back(rates[c] > 0 ? rates[c] / (digit * pace * sizes[c]) : 0);
  }
  progress.residual_memory.resize(FirstPeak + 2 * rates.size());
  const bool is_settled = has_settled(std::ranges::max(excesses), plan, progress);

  double now = 0;
  double most = 0;
  bool is_starting = false;
  for (std::size_t c = 0; c < rates.size(); ++c) {
    double& peak_rate = progress.residual_memory[FirstPeak + 2 * c];
    double& peak_size = progress.residual_memory[FirstPeak + 2 * c + 1];
    const bool may_be_noise = is_settled || peak_rate == 0;
    const double rate =
        excesses[c] > (may_be_noise ? noisy_excess(plan) : lost_excess) ? rates[c] : 0;
    peak_rate = std::max(peak_rate, rate);
    peak_size = std::max(peak_size, sizes[c]);
    // A variable that is about to leave zero changes as fast as it ever has.
    is_starting |= peak_size == 0 && rate > 0;
    if (peak_size == 0) continue;
    now = std::max(now, rate / peak_size);
    most = std::max(most, peak_rate / peak_size);
  }
  return is_starting ? 1 : most > 0 ? now / most : 0;
}

}  // namespace dgcc::runtime

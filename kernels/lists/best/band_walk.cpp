#include "kernels/lists/best/band_walk.hpp"

#include <array>
#include <cmath>

namespace sumforge::kernels {

Band::Band(const PricedProblem& priced, Sums costs) : priced_(priced), costs_(costs) {
  const std::vector<Constraint> rows = priced.rows_up_to(costs.hi);
  for (const Constraint& row : rows) rows_.push_back({row.sums, row.modulus, {}});
  const std::size_t free = priced.free_variables(costs.hi);
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 0; i < free; ++i) {
    for (std::size_t j = 0; j < rows.size(); ++j) {
      const Sum weight = rows[j].weights[i];
      if (weight == 0) continue;
      Sums reach = rows_[j].reach.empty() ? Sums{0, 0} : rows_[j].reach.back().sums;
      effects_.push_back({j, weight, reach});
      (weight < 0 ? reach.lo : reach.hi) += weight * priced.variables()[i].group.copies;
      rows_[j].reach.push_back({reach, static_cast<std::uint32_t>(i + 1)});
    }
    starts.push_back(effects_.size());
  }
  for (std::size_t i = 0; i < free; ++i) {
    const PricedProblem::Variable& variable = priced.variables()[i];
    steps_.push_back({variable.loss, variable.cost, variable.group.copies,
                      std::span(effects_).subspan(starts[i], starts[i + 1] - starts[i])});
  }
}

// Cuts the walk by an estimate of its nodes: the subsets whose losses fit the allowance, with each
// loss rounded to a fraction of that. The rows are not taken into account.
class Band::Splitter {
 public:
  Splitter(const Band& band, std::size_t wanted)
      : band_(band),
        allowance_(static_cast<double>(band.priced_.allowance(band.costs_.hi))),
        most_parts_(8 * wanted) {
    nodes_.emplace_back().fill(1);
    for (const Step& step : band.steps_) {
      Counts next = nodes_.back();
      const std::size_t size = fractions_in(static_cast<double>(step.loss));
      for (std::size_t left = size; left <= fractions; ++left) {
        const std::size_t times = size == 0 ? 1 : std::min<std::size_t>(step.copies, left / size);
        for (std::size_t k = 1; k <= times; ++k)
          next[left] +=
              nodes_.back()[left - k * size] * (size == 0 ? static_cast<double>(step.copies) : 1);
        next[left] = std::min(next[left], most_nodes);
      }
      nodes_.push_back(next);
    }
    grain_ = nodes_.back().back() / static_cast<double>(wanted);
  }

  std::vector<WalkPart> parts() && {
    split(band_.steps_.size(), allowance_);
    return std::move(parts_);
  }

 private:
  static constexpr std::size_t fractions = 63;
  using Counts = std::array<double, fractions + 1>;
  static constexpr double most_nodes = 1e250;
  static constexpr std::size_t deepest_cut = 64;

  std::size_t fractions_in(double loss) const {
    return static_cast<std::size_t>(
        std::lround(std::clamp(loss / (allowance_ + 1), 0.0, 1.0) * fractions));
  }

  // Adds the parts of the node at the end of the path, whose children end before `end`.
  void split(std::size_t end, double allowance) {
    const std::size_t left = fractions_in(allowance);
    WalkPart part{path_, true, 0, 0};
    const auto end_part = [&](std::size_t last, std::size_t next) {
      part.end = last;
      if (part.has_node || part.first < last) parts_.push_back(part);
      part = {path_, false, next, 0};
    };
    for (std::size_t i = 0; i < end && parts_.size() < most_parts_; ++i) {
      const Step& step = band_.steps_[i];
      if (nodes_[i + 1][left] - nodes_[i][left] > grain_ && path_.size() < deepest_cut &&
          static_cast<std::size_t>(step.copies) < most_parts_) {
        end_part(i, i + 1);
        split_children(i, allowance);
      } else if (nodes_[i + 1][left] - nodes_[part.first][left] > grain_) {
        end_part(i + 1, i + 1);
      }
    }
    end_part(end, end);
  }

  // A path may exceed the allowance by the rounding of doubles, which only makes an empty part.
  void split_children(std::size_t variable, double allowance) {
    const Step& step = band_.steps_[variable];
    for (std::uint32_t times = 1; times <= step.copies; ++times) {
      allowance -= static_cast<double>(step.loss);
      if (allowance < -1e-9 * allowance_) break;
      path_.push_back({static_cast<std::uint32_t>(variable), times});
      split(variable, allowance);
      path_.pop_back();
    }
  }

  const Band& band_;
  double allowance_;
  std::size_t most_parts_;
  double grain_ = 0;
  /// nodes_[k][f] estimates the subsets of the first k variables that lose at most f fractions.
  std::vector<Counts> nodes_;
  std::vector<Departure> path_;
  std::vector<WalkPart> parts_;
};

std::vector<WalkPart> Band::parts(std::size_t wanted) const {
  if (wanted <= 1) return {whole()};
  return Splitter(*this, wanted).parts();
}

}  // namespace sumforge::kernels

// The rows of LD that a problem needs, by the cheapest means: for {1..n}, and where no sum is
// asked, one at a time; otherwise from a table.
#pragma once

#include <functional>
#include <optional>

#include "kernels/counting/length_table.hpp"

namespace sumforge::kernels {

class LengthRows {
 public:
  using Visit = std::function<void(Length, const Row&)>;

  /// With `for_elements`, also the rows that the element distribution reads.
  LengthRows(const Problem& problem, bool for_elements, Supervisor& supervisor,
             Arithmetic arithmetic);
  static Cost cost(const Problem& problem, bool for_elements, Arithmetic arithmetic);
  /// Of a term that is held whole, where residues could take its place. Otherwise one.
  static std::size_t limbs(const Problem& problem, bool for_elements);

  /// All that can be visited: the problem's lengths, and for elements all those below or above.
  Lengths lengths() const { return table_ ? table_->lengths() : shape_.lengths; }
  bool reaches_down() const { return table_ ? table_->reaches_down() : shape_.down; }

  /// In no particular order.
  void visit(Lengths lengths, const Visit& visit) const;

 private:
  enum class Means { gaussians, binomials, table };
  struct Shape {
    Means means = Means::table;
    Lengths lengths;
    bool down = true;
    Sum terms = 1;
    std::size_t limbs = 1;
  };

  static Shape shape_for(const Problem& problem, bool for_elements);
  void visit_gaussians(Lengths lengths, const Visit& visit) const;
  void visit_binomials(Lengths lengths, const Visit& visit) const;

  Length items_;
  Shape shape_;
  Arithmetic arithmetic_;
  Supervisor& supervisor_;
  std::optional<LengthTable> table_;
};

}  // namespace sumforge::kernels

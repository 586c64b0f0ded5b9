// The paper's length-sum distribution LD, for any items: the product of their (1 + y q^weight).
// With x = y q^weight, a group of c copies is one factor, (1 - x^(c+1)) / (1 - x).
//
// It counts the chosen items or those left out, from the lightest item up or the heaviest down,
// whichever needs the smallest table. Cost: groups * lengths * terms * limbs.
#pragma once

#include <vector>

#include "kernels/counting/row.hpp"
#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

class LengthTable {
 public:
  LengthTable(const Problem& problem, Supervisor& supervisor, Arithmetic arithmetic = {});
  static Cost cost(const Problem& problem, Arithmetic arithmetic = {});
  static std::size_t limbs(const Problem& problem) { return shape_for(problem, {}).limbs; }

  /// The problem's lengths and all from there to one end: zero, or else all the items.
  Lengths lengths() const;
  bool reaches_down() const { return !shape_.left_out; }
  Row row(Length length) const;

  /// Divides out a whole group.
  void remove(Sum weight, Length copies = 1);

 private:
  /// An item counts as `(weight - anchor) / step`, which is never negative.
  struct Shape {
    bool left_out = false;
    Sum anchor = 0;
    Sum step = 1;
    Sum span = 0;  // the largest such value
    Length rows = 0;
    Sum terms = 1;
    std::size_t limbs = 1;
    Length passes = 0;  // over the table, to multiply all the items in

    double size() const { return static_cast<double>(rows) * static_cast<double>(terms); }
  };

  static Shape shape_for(const Problem& problem, Arithmetic arithmetic);
  static Lattice lattice(const Shape& shape, Length items, Sum total, Length length);
  static Sum terms_for(const Shape& shape, const Problem& problem, const Totals& totals);
  static bool nearly_full(const Problem& problem, const Shape& shape);
  Sum power_of(Sum weight) const { return (weight - shape_.anchor) / shape_.step; }
  void multiply_binomial(Sign sign, Sum power, Length times);
  void divide_binomial(Sign sign, Sum power, Length times);
  void multiply(Sum power, Length copies);
  void divide(Sum power, Length copies);
  void fill_from_gaussians(const Problem& problem, Supervisor& supervisor, Arithmetic arithmetic);

  Shape shape_;
  Length items_;
  Sum total_;
  std::vector<Series> rows_;
};

}  // namespace sumforge::kernels

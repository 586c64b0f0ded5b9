#include "kernels/lists/lattice/unimodular.hpp"

namespace sumforge::kernels {

// This is Bareiss's elimination. After each step, the entries that are left are minors of the
// matrix, so every division is exact, and the last pivot is the determinant up to its sign.
bool is_unimodular(Basis matrix, Supervisor& supervisor) {
  const std::size_t size = matrix.size();
  if (size == 0 || matrix[0].size() != size) return false;
  mpz_class last_pivot = 1;
  for (std::size_t step = 0; step < size; ++step) {
    const std::span rows = std::span(matrix).subspan(step);
    const auto found = std::ranges::find_if(rows, [&](const auto& row) { return row[step] != 0; });
    if (found == rows.end()) return false;
    std::swap(rows[0], *found);
    const LatticePoint& pivot_row = rows[0];
    supervisor.poll();
    for (LatticePoint& row : rows.subspan(1)) {
      for (std::size_t i = step + 1; i < size; ++i) {
        row[i] *= pivot_row[step];
        mpz_submul(row[i].get_mpz_t(), row[step].get_mpz_t(), pivot_row[i].get_mpz_t());
        mpz_divexact(row[i].get_mpz_t(), row[i].get_mpz_t(), last_pivot.get_mpz_t());
      }
    }
    last_pivot = pivot_row[step];
  }
  return abs(last_pivot) == 1;
}

}  // namespace sumforge::kernels

// The kinds of range that a batch reads and writes.
#include "support/checks.hpp"

#include <gensec/batch.hpp>

#ifdef GENSEC_TEST_EIGEN
#include <Eigen/Core>
#endif

#include <array>
#include <deque>
#include <list>
#include <ranges>
#include <vector>

namespace batch_columns_test {

using gensec::bracket, gensec::columns, gensec::find_root_batch, gensec::status;
using numbers = std::vector<double>;

double excess(double x, double square) { return x * x - square; }

/// Rounded, since each is a whole number.
numbers rounded(numbers roots) {
    for (double& root : roots) root = std::round(root * 1e9) / 1e9;
    return roots;
}

template <class Columns> numbers square_roots(const Columns& squares) {
    return rounded(find_root_batch(excess, bracket{0, 99}, squares).roots);
}

/// Has `data()` and `size()`, as a contiguous range has, and takes every `stride`-th element.
struct strided {
    const double* first;
    std::size_t stride;

    [[nodiscard]] const double* data() const { return first; }
    [[nodiscard]] static std::size_t size() { return 3; }
    const double& operator[](std::size_t i) const { return first[i * stride]; }
};

TEST_CASE("a column is any range of numbers, read as it is when the batch is solved") {
    const std::array all{1.0, 4.0, 9.0, 16.0, 25.0};
    CHECK(square_roots(columns(strided{all.data(), 2})) == numbers{1, 3, 5});
    CHECK(square_roots(columns(std::list{4.0, 9.0})) == numbers{2, 3});
    for (const std::size_t stride : {std::size_t{1}, std::size_t{2}}) {
        const strided view{all.data(), stride};
        CHECK(square_roots(columns(view)).back() == 1 + 2 * static_cast<double>(stride));
    }
    std::deque changing{1.0, 4.0};
    const auto squares = columns(changing);
    changing[1] = 49;
    CHECK(square_roots(squares) == numbers{1, 7});
}

// Clang 14 cannot compile the views of GCC's library, and its own library has none yet.
#if !defined(__clang__) || __clang_major__ >= 16
TEST_CASE("the fields of an array of structs are columns, guesses and brackets") {
    struct row {
        double square;
        double guess;
        bracket<double> range;
    };
    const std::vector<row> rows{{4, 1, {0, 9}}, {9, -1, {-9, 0}}};
    const auto guesses = rows | std::views::transform(&row::guess);
    const auto out = find_root_batch(excess, guesses, rows | std::views::transform(&row::range),
                                     columns(rows | std::views::transform(&row::square)));
    CHECK(rounded(out.roots) == numbers{2, -3});
}
#endif

#ifdef GENSEC_TEST_EIGEN
TEST_CASE("Eigen's vectors, rows and blocks are read by their strides") {
    Eigen::MatrixXd squares(2, 3);
    squares << 1, 4, 9, 16, 25, 36;
    const auto row = squares.row(1);
    const auto top = squares.topRows(1);
    const Eigen::VectorXd vector = squares.col(2);
    CHECK(square_roots(columns(squares.row(0))) == numbers{1, 2, 3});
    CHECK(square_roots(columns(row)) == numbers{4, 5, 6});
    CHECK(square_roots(columns(top)) == numbers{1, 2, 3});
    CHECK(square_roots(columns(vector)) == numbers{3, 6});
    CHECK(square_roots(columns(vector * 4)) == numbers{6, 12});
    CHECK(square_roots(columns(squares)) == numbers{1, 4, 2, 5, 3, 6});
    CHECK(square_roots(std::tuple(row)) == numbers{4, 5, 6});

    squares.row(1) << -2, 2, -2;
    CHECK(rounded(find_root_batch(excess, row, bracket{-9, 9}, columns(top)).roots) ==
          numbers{-1, 2, -3});

    Eigen::MatrixXd roots = Eigen::MatrixXd::Zero(2, 2);
    Eigen::VectorXi calls = Eigen::VectorXi::Zero(2);
    std::vector<status> statuses(2);
    CHECK(find_root_batch(excess, bracket{0, 99}, columns(vector),
                          gensec::batch_spans{roots.col(1), statuses, calls}) == status::converged);
    CHECK(rounded({roots.data(), roots.data() + 4}) == numbers{0, 0, 3, 6});
    CHECK(calls[1] > 2);
}
#endif

} // namespace batch_columns_test

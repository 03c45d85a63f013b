load("//tools:cc.bzl", "test")

test(
    name = "budget_test",
    data = ["//cli:advsim"],
    tags = ["no_sanitizers"],
)

sh_test(
    name = "cli_test",
    size = "small",
    timeout = "long",
    srcs = ["cli_test.sh"],
    args = ["$(rootpath //cli:advsim)"],
    data = ["//cli:advsim"] + glob(["saved/*.json"]),
)

sh_test(
    name = "numbers_test",
    size = "small",
    timeout = "moderate",
    srcs = ["numbers_test.sh"],
    args = ["$(rootpath //cli:advsim)"],
    data = ["//cli:advsim"],
)

sh_test(
    name = "mpi_test",
    size = "small",
    timeout = "moderate",
    srcs = ["mpi_test.sh"],
    args = [
        "$(rootpath //cli:advsim)",
        "$(rootpath //cli:advsim_mpi)",
    ],
    data = [
        "//cli:advsim",
        "//cli:advsim_mpi",
    ],
    tags = ["no_sanitizers"],
)

sh_test(
    name = "docs_test",
    size = "small",
    timeout = "moderate",
    srcs = ["docs_test.sh"],
    args = [
        "$(rootpath //cli:advsim)",
        "README.md",
        "docs/my-algorithm.md",
        "docs/my-object.md",
        "docs/my-history.md",
        "docs/reference/protocols.md",
    ],
    data = [
        "//:manual",
        "//cli:advsim",
    ],
)

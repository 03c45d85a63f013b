sh_test(
    name = "keywords_test",
    size = "small",
    srcs = ["keywords_test.sh"],
    data = [
        "//cli:advsim",
        "//editors",
        "//language/syntax:parsers",
    ],
)

# It needs the packages in third_party/ci_packages.txt.
sh_test(
    name = "tools_test",
    size = "small",
    srcs = ["tools_test.sh"],
    data = [
        "//cli:advsim",
        "//editors",
    ],
    tags = ["manual"],
    visibility = ["//:__pkg__"],
)

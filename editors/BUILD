filegroup(
    name = "editors",
    srcs = glob(["*/**"]),
    visibility = ["//:above_tests"],
)

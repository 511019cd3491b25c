"""A tree's best cut into whole subtrees, found by scoring whole partitions."""


def members_of_nodes(tree, count):
    members = [[vertex] for vertex in range(count)]
    for left, right in tree.merges:
        members.append(members[left] + members[right])
    return members


def best_cut_score(tree, case, max_size=None):
    """A sum over clusters is greatest if each subtree, whole or not, is as good as it can be."""
    count = case.graph.vcount()
    members, labels = members_of_nodes(tree, count), list(range(count))
    for whole in members[count:]:
        joined = [whole[0] if vertex in whole else labels[vertex] for vertex in range(count)]
        if len(whole) <= (max_size or count) and case.score(joined) > case.score(labels):
            labels = joined
    return case.score(labels)

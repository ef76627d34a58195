export interface Cluster {
  /** Items, in the order of the tree's leaves. */
  members: number[];
  /** The mean similarity between its two halves; 1 for a single item. */
  similarity: number;
  halves?: [Cluster, Cluster];
}

/** Average linkage (Sokal and Michener 1958) of one or more items, from their symmetric matrix of similarities. */
export function averageLinkage(similarities: readonly ArrayLike<number>[]): Cluster {
  const between = similarities.map((row) => Float64Array.from(row));
  const clusters = between.map((_, item): Cluster => ({ members: [item], similarity: 1 }));
  const open = between.map((_, item) => item);
  while (open.length > 1) {
    let [kept, merged] = open;
    for (let first = 0; first < open.length; first++) {
      const row = between[open[first]];
      for (let second = first + 1; second < open.length; second++) {
        if (row[open[second]] > between[kept][merged]) [kept, merged] = [open[first], open[second]];
      }
    }
    const [left, right] = [clusters[kept], clusters[merged]];
    const members = [...left.members, ...right.members];
    clusters[kept] = { members, similarity: between[kept][merged], halves: [left, right] };
    open.splice(open.indexOf(merged), 1);
    const weight = left.members.length / members.length;
    for (const other of open) {
      between[kept][other] = between[other][kept] =
        weight * between[kept][other] + (1 - weight) * between[merged][other];
    }
  }
  return clusters[open[0]];
}

/** The largest clusters that were joined at this similarity or more, in the order of the leaves. */
export function cutTree(cluster: Cluster, similarity: number): Cluster[] {
  if (!cluster.halves || cluster.similarity >= similarity) return [cluster];
  return cluster.halves.flatMap((half) => cutTree(half, similarity));
}

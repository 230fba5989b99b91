use lull_planning::{ArrayError, ArrayWorld, Prices, Trip};

/// Smoke fills the middle of a corridor until step 8, so the cheapest way along it waits for the air to clear.
fn main() -> Result<(), ArrayError> {
    let [times, rows, columns] = [30, 3, 12];
    let mut threat = vec![0.0; times * rows * columns];
    for (step, slice) in threat.chunks_mut(rows * columns).enumerate() {
        slice.chunks_mut(columns).for_each(|row| row[5] = if step < 8 { 10.0 } else { 0.0 });
    }
    let prices = Prices { wait: 0.1, movement: 1.0, exposure: 1.0 };
    let world = ArrayWorld::new(&threat, [times, rows, columns], prices)?;

    let route = world.plan(&Trip::new([1, 0], [1, 11], times - 1))?;
    println!("It costs {:.1}, and arrives at step {}.", route.cost, route.arrival());
    assert_eq!(route.arrival(), 11 + 3, "it makes eleven moves, and waits for three steps");
    Ok(())
}

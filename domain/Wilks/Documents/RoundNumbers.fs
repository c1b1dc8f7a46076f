/// Numbers for the axes of charts and the rows of tables.
module internal Wilks.RoundNumbers

/// Round numbers that cut a range into about so many steps.
let between (steps: float) (low: float) (high: float) : float list =
    let rough = (high - low) / steps
    let power = 10.0 ** floor (log10 rough)

    let step =
        [ 1.0; 2.0; 5.0; 10.0 ] |> List.map ((*) power) |> List.find (fun step -> step >= rough * 0.999)

    [ for i in 0.0 .. floor (high / step) - ceil (low / step) -> (ceil (low / step) + i) * step ]

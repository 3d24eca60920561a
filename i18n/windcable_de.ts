<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de">
<context>
  <name>windcable</name>
  <message>
    <source>Cancelled.</source>
    <translation>Abgebrochen.</translation>
  </message>
  <message>
    <source>Compiling the solver for this computer. This happens once; please wait.</source>
    <translation>Der Löser wird für diesen Rechner kompiliert. Das geschieht nur einmal; bitte warten.</translation>
  </message>
  <message>
    <source>Compiling the solver</source>
    <translation>Kompiliere den Löser</translation>
  </message>
  <message>
    <source>No layout keeps the voltage rise within {limit:g} %: {name} has {rise:.3g} % even with a straight cable of its own, of the best type.</source>
    <translation>Kein Netz hält die Spannungsanhebung unter {limit:g} %: {name} hat {rise:.3g} % selbst mit einem eigenen geraden Kabel des besten Typs.</translation>
  </message>
  <message>
    <source>No layout keeps the loss within {limit:g} %: it is {loss:.3g} % even if each turbine has a straight cable of its own, of the best type. That of {name} loses most.</source>
    <translation>Kein Netz hält die Verluste unter {limit:g} %: Sie betragen {loss:.3g} %, selbst wenn jede Anlage ein eigenes gerades Kabel des besten Typs hat. Das von {name} verliert am meisten.</translation>
  </message>
  <message>
    <source>No cable type withstands {current:g} kA for {seconds:g} s at a substation. The strongest is {cable}. With it, {most:g} kA would do, or a clearing time of {longest:g} s.</source>
    <translation>Kein Kabeltyp hält am Umspannwerk {current:g} kA für {seconds:g} s aus. Der stärkste ist {cable}. Mit ihm wären {most:g} kA möglich, oder eine Abschaltzeit von {longest:g} s.</translation>
  </message>
  <message>
    <source>Cable types: {count}.</source>
    <translation>Kabeltypen: {count}.</translation>
  </message>
  <message>
    <source>One fewer would cost about {amount:,.0f} more ({share:.1%}).</source>
    <translation>Einer weniger würde etwa {amount:,.0f} mehr kosten ({share:.1%}).</translation>
  </message>
  <message>
    <source>One more would save nothing.</source>
    <translation>Einer mehr würde nichts sparen.</translation>
  </message>
  <message>
    <source>One more would save about {amount:,.0f} ({share:.1%}).</source>
    <translation>Einer mehr würde etwa {amount:,.0f} sparen ({share:.1%}).</translation>
  </message>
  <message>
    <source>One more would cost about {amount:,.0f} more ({share:.1%}).</source>
    <translation>Einer mehr würde etwa {amount:,.0f} mehr kosten ({share:.1%}).</translation>
  </message>
  <message>
    <source>With one fewer, no layout was found.</source>
    <translation>Mit einem weniger wurde kein Netz gefunden.</translation>
  </message>
  <message>
    <source>There is no room for a substation. Lower the node distance.</source>
    <translation>Für ein Umspannwerk ist kein Platz. Verringern Sie den Knotenabstand.</translation>
  </message>
  <message>
    <source>No route leads from these turbines to a substation; the border or the obstacles cut them off: {names}.</source>
    <translation>Von diesen Anlagen führt kein Weg zu einem Umspannwerk; die Gebietsgrenze oder die Hindernisse schneiden sie ab: {names}.</translation>
  </message>
  <message>
    <source>The method {name} cannot make a radial layout. Use auto or exact.</source>
    <translation>Das Verfahren {name} kann kein radiales Netz entwerfen. Verwenden Sie auto oder exact.</translation>
  </message>
  <message>
    <source>The method {name} cannot keep a feeder limit. Use auto or exact.</source>
    <translation>Das Verfahren {name} kann die Zahl der Abgänge nicht begrenzen. Verwenden Sie auto oder exact.</translation>
  </message>
  <message>
    <source>The method {name} cannot make rings. Use auto.</source>
    <translation>Das Verfahren {name} kann keine Ringe entwerfen. Verwenden Sie auto.</translation>
  </message>
  <message>
    <source>Only the methods auto and exact can improve a given layout.</source>
    <translation>Nur die Verfahren auto und exact können ein gegebenes Netz verbessern.</translation>
  </message>
  <message>
    <source>No wind has a capacity factor of {mean:g} and a loss factor of {given:g}. The failures of rings need both: give a --loss-factor from {least:.3g} to {most:g}.</source>
    <translation>Kein Wind hat einen Kapazitätsfaktor von {mean:g} und einen Verlustfaktor von {given:g}. Die Ausfälle von Ringen brauchen beide: Geben Sie einen --loss-factor von {least:.3g} bis {most:g} an.</translation>
  </message>
  <message>
    <source>lower the separation</source>
    <translation>den Trassenabstand verringern</translation>
  </message>
  <message>
    <source>raise the approach radius</source>
    <translation>den Anfahrradius erhöhen</translation>
  </message>
  <message>
    <source>shorten the run-in</source>
    <translation>die gerade Einführung verkürzen</translation>
  </message>
  <message>
    <source>lower the bend radius</source>
    <translation>den Biegeradius verringern</translation>
  </message>
  <message>
    <source>narrow the closed sectors</source>
    <translation>die Sperrsektoren verkleinern</translation>
  </message>
  <message>
    <source>lower the crossing angle or the crossing run</source>
    <translation>den Querungswinkel oder die Querungsgerade verringern</translation>
  </message>
  <message>
    <source>lower the crossing clearance</source>
    <translation>den Querungsabstand verringern</translation>
  </message>
  <message>
    <source>{count} turbines</source>
    <translation>{count} Anlagen</translation>
  </message>
  <message>
    <source>Straight cables cannot share trenches. Drop one of the two.</source>
    <translation>Gerade Kabel können sich keine Gräben teilen. Verzichten Sie auf eines von beiden.</translation>
  </message>
  <message>
    <source>A farm needs a turbine, a substation and a cable type.</source>
    <translation>Ein Park braucht eine Anlage, ein Umspannwerk und einen Kabeltyp.</translation>
  </message>
  <message>
    <source>Every node needs one position and one name.</source>
    <translation>Jeder Knoten braucht genau eine Position und einen Namen.</translation>
  </message>
  <message>
    <source>Positions must be finite, and loads positive.</source>
    <translation>Positionen müssen endlich und Lasten positiv sein.</translation>
  </message>
  <message>
    <source>No cable type carries even one turbine: {names}.</source>
    <translation>Kein Kabeltyp trägt auch nur eine Anlage: {names}.</translation>
  </message>
  <message>
    <source>The substations are too small: they take {capacity} in all, and the farm has {load}. Raise the substation capacity or add a substation.</source>
    <translation>Die Umspannwerke sind zu klein: Sie nehmen zusammen {capacity} auf, der Park hat {load}. Erhöhen Sie die Kapazität oder fügen Sie ein Umspannwerk hinzu.</translation>
  </message>
  <message>
    <source>There are too few feeders: {feeders} in all, of at most {each} each, take {capacity}, and the farm has {load}. Allow more feeders or add a thicker cable.</source>
    <translation>Es gibt zu wenige Abgänge: insgesamt {feeders} mit je höchstens {each} nehmen {capacity} auf, der Park hat {load}. Erlauben Sie mehr Abgänge oder ergänzen Sie ein stärkeres Kabel.</translation>
  </message>
  <message>
    <source>No limit, price or distance may be negative.</source>
    <translation>Keine Grenze, kein Preis und kein Abstand darf negativ sein.</translation>
  </message>
  <message>
    <source>Every turbine needs a cable, but a rule allows it none.</source>
    <translation>Jede Anlage braucht ein Kabel, doch eine Regel erlaubt ihr keines.</translation>
  </message>
  <message>
    <source>allow more feeders</source>
    <translation>mehr Abgänge erlauben</translation>
  </message>
  <message>
    <source>change the number of feeders</source>
    <translation>die Zahl der Abgänge ändern</translation>
  </message>
  <message>
    <source>drop the balance</source>
    <translation>auf gleich große Abgänge verzichten</translation>
  </message>
  <message>
    <source>allow longer cables</source>
    <translation>längere Kabel erlauben</translation>
  </message>
  <message>
    <source>lower the least angle</source>
    <translation>den Mindestwinkel verringern</translation>
  </message>
  <message>
    <source>allow a higher voltage rise</source>
    <translation>eine höhere Spannungsanhebung erlauben</translation>
  </message>
  <message>
    <source>allow a higher loss</source>
    <translation>höhere Verluste erlauben</translation>
  </message>
  <message>
    <source>shorten the clearing time</source>
    <translation>die Abschaltzeit verkürzen</translation>
  </message>
  <message>
    <source>allow more cable types</source>
    <translation>mehr Kabeltypen erlauben</translation>
  </message>
  <message>
    <source>keep or forbid fewer links</source>
    <translation>weniger Verbindungen festlegen oder verbieten</translation>
  </message>
  <message>
    <source>The derating factors must not rise: the first is for one circuit in a trench, the second for two, and so on.</source>
    <translation>Die Minderungsfaktoren dürfen nicht steigen: Der erste gilt für ein System im Graben, der zweite für zwei und so weiter.</translation>
  </message>
  <message>
    <source>With shared trenches, the bound takes the cheapest cables and the shortest trenches, each by itself. It is valid but weak, and the true gap is probably much smaller.</source>
    <translation>Bei gemeinsamen Gräben nimmt die Schranke die günstigsten Kabel und die kürzesten Gräben, jeweils für sich. Sie ist gültig, aber schwach; die wahre Lücke ist wohl viel kleiner.</translation>
  </message>
  <message>
    <source>This farm is too large for the bound on rings. So the bound takes the cheapest strings and the shortest open links. It is valid but weak, and the true gap is probably much smaller.</source>
    <translation>Dieser Windpark ist zu groß für die Schranke für Ringe. Die Schranke nimmt daher die günstigsten Stränge und die kürzesten offenen Verbindungen. Sie ist gültig, aber schwach, und die wahre Lücke ist wahrscheinlich viel kleiner.</translation>
  </message>
  <message>
    <source>Lower bound {bound:,.0f}</source>
    <translation>Untere Schranke {bound:,.0f}</translation>
  </message>
  <message>
    <source>This farm is too large for the integer program of the method exact.</source>
    <translation>Dieser Park ist zu groß für das ganzzahlige Programm des Verfahrens exact.</translation>
  </message>
  <message>
    <source>It is proved that no layout keeps all the rules. Loosen a limit, allow bends or crossings, or lower the clearance.</source>
    <translation>Es ist bewiesen, dass kein Netz alle Regeln einhält. Lockern Sie eine Grenze, erlauben Sie Knicke oder Kreuzungen, oder verringern Sie den Sicherheitsabstand.</translation>
  </message>
  <message>
    <source>Proved: no layout whose cables all take their shortest routes is cheaper. The gap that is left is what other bends could save at most.</source>
    <translation>Bewiesen: Kein Netz, dessen Kabel alle den kürzesten Weg nehmen, ist günstiger. Die verbleibende Lücke ist das, was andere Knicke höchstens sparen könnten.</translation>
  </message>
  <message>
    <source>The layout is that of auto.</source>
    <translation>Das Netz ist das von auto.</translation>
  </message>
  <message>
    <source>Found no layout that keeps all the rules. Allow more time, or loosen a limit.</source>
    <translation>Kein Netz gefunden, das alle Regeln einhält. Geben Sie mehr Zeit oder lockern Sie eine Grenze.</translation>
  </message>
  <message>
    <source>Found no layout that keeps all the rules, though one with long detours may exist. Loosen a limit, or give a valid layout to start from.</source>
    <translation>Kein Netz gefunden, das alle Regeln einhält; eines mit langen Umwegen kann es dennoch geben. Lockern Sie eine Grenze oder geben Sie ein gültiges Ausgangsnetz an.</translation>
  </message>
  <message>
    <source>The integer program is solved, with one route for each link.</source>
    <translation>Das ganzzahlige Programm ist gelöst, mit einer Trasse je Verbindung.</translation>
  </message>
  <message>
    <source>Proved: with the price of its changes, no layout is cheaper.</source>
    <translation>Bewiesen: Mit dem Preis seiner Änderungen ist kein Netz günstiger.</translation>
  </message>
  <message>
    <source>Lower bound {bound:,.0f}, best cost {cost:,.0f}: gap {gap:.2%}</source>
    <translation>Untere Schranke {bound:,.0f}, beste Kosten {cost:,.0f}: Lücke {gap:.2%}</translation>
  </message>
  <message>
    <source>The electrical limits make this layout dearer, and the bound takes only a part of that into account. It is valid but weak, and the true gap is probably much smaller.</source>
    <translation>Die elektrischen Grenzwerte verteuern dieses Netz, und die Schranke berücksichtigt das nur zum Teil. Sie ist gültig, aber schwach, und die wahre Lücke ist wahrscheinlich viel kleiner.</translation>
  </message>
  <message>
    <source>The bound leaves out what failures cost these rings, which is {share:.1%} of the total. The true gap is probably smaller by about as much.</source>
    <translation>Die Schranke lässt aus, was Ausfälle diese Ringe kosten; das sind {share:.1%} der Gesamtkosten. Die wahre Lücke ist wahrscheinlich um etwa so viel kleiner.</translation>
  </message>
  <message>
    <source>Found no way to share the turbines ({load}) among the substations that they can reach, within those substations' limits. Raise the substation capacity.</source>
    <translation>Die Anlagen ({load}) lassen sich nicht innerhalb der Grenzen auf die erreichbaren Umspannwerke verteilen. Erhöhen Sie die Kapazität der Umspannwerke.</translation>
  </message>
  <message>
    <source>The candidate graph would have about {links:,} links; the limit is {limit:,}. Give a small number of neighbours, such as 12.</source>
    <translation>Der Kandidatengraph hätte etwa {links:,} Verbindungen; die Grenze ist {limit:,}. Geben Sie eine kleine Zahl von Nachbarn an, etwa 12.</translation>
  </message>
  <message>
    <source>Finding routes</source>
    <translation>Trassen werden gesucht</translation>
  </message>
  <message>
    <source>Found no route for the export cable from {names} to the grid.</source>
    <translation>Für das Exportkabel von {names} zum Netz wurde keine Trasse gefunden.</translation>
  </message>
  <message>
    <source>Laying the cables</source>
    <translation>Kabel werden verlegt</translation>
  </message>
  <message>
    <source>No route leads from these turbines to a substation: {names}. Ground that is too steep or has no data, the border or an obstacle cuts them off.</source>
    <translation>Von diesen Anlagen führt keine Trasse zu einem Umspannwerk: {names}. Zu steiles Gelände, fehlende Daten, die Gebietsgrenze oder ein Hindernis schneiden sie ab.</translation>
  </message>
  <message>
    <source>Near {place}, the cable between {first} and {second} cannot keep these rules: {rules}.</source>
    <translation>Bei {place} kann das Kabel zwischen {first} und {second} diese Regeln nicht einhalten: {rules}.</translation>
  </message>
  <message>
    <source>the closed sectors</source>
    <translation>die Sperrsektoren</translation>
  </message>
  <message>
    <source>the run-in</source>
    <translation>die gerade Einführung</translation>
  </message>
  <message>
    <source>the crossing angle</source>
    <translation>den Querungswinkel</translation>
  </message>
  <message>
    <source>the crossing run</source>
    <translation>die Querungsgerade</translation>
  </message>
  <message>
    <source>the crossing clearance</source>
    <translation>den Querungsabstand</translation>
  </message>
  <message>
    <source>the separation</source>
    <translation>den Trassenabstand</translation>
  </message>
  <message>
    <source>the least angle at a turbine</source>
    <translation>den Mindestwinkel an einer Anlage</translation>
  </message>
  <message>
    <source>the cable spacing</source>
    <translation>den Kabelabstand</translation>
  </message>
  <message>
    <source>the clearance</source>
    <translation>den Sicherheitsabstand</translation>
  </message>
  <message>
    <source>the border, the obstacles and closed ground</source>
    <translation>die Grenze, die Hindernisse und gesperrtes Gelände</translation>
  </message>
  <message>
    <source>the barriers</source>
    <translation>die Barrieren</translation>
  </message>
  <message>
    <source>the bend radius</source>
    <translation>den Biegeradius</translation>
  </message>
  <message>
    <source>no loops or kinks</source>
    <translation>keine Schleifen oder Knicke</translation>
  </message>
  <message>
    <source>The best layout found loses {loss:.3g} %, so a limit of {limit:g} % would do.</source>
    <translation>Das beste gefundene Netz verliert {loss:.3g} %; eine Grenze von {limit:g} % wäre also einzuhalten.</translation>
  </message>
  <message>
    <source>The best layout found has a voltage rise of {rise:.3g} % at {name}, so a limit of {limit:g} % would do.</source>
    <translation>Das beste gefundene Netz hat bei {name} eine Spannungsanhebung von {rise:.3g} %; eine Grenze von {limit:g} % wäre also einzuhalten.</translation>
  </message>
  <message>
    <source>{count} cable types would do.</source>
    <translation>{count} Kabeltypen würden genügen.</translation>
  </message>
  <message>
    <source>Found no layout that keeps every rule; the nearest fails at {names}. Try one of these: {remedies}.</source>
    <translation>Kein Netz gefunden, das jede Regel einhält; das beste scheitert bei {names}. Versuchen Sie eines davon: {remedies}.</translation>
  </message>
  <message>
    <source>Found no layout with room for the cables side by side; those from {names} have none. Try one of these: {remedies}.</source>
    <translation>Kein Netz gefunden, in dem die Kabel nebeneinander Platz haben; denen von {names} fehlt er. Versuchen Sie eines davon: {remedies}.</translation>
  </message>
  <message>
    <source>raise the time limit</source>
    <translation>das Zeitlimit erhöhen</translation>
  </message>
  <message>
    <source>raise the substation capacity</source>
    <translation>die Kapazität der Umspannwerke erhöhen</translation>
  </message>
  <message>
    <source>allow steeper ground</source>
    <translation>steileres Gelände erlauben</translation>
  </message>
  <message>
    <source>allow bends</source>
    <translation>Knicke erlauben</translation>
  </message>
  <message>
    <source>lower the clearance</source>
    <translation>den Sicherheitsabstand verringern</translation>
  </message>
  <message>
    <source>allow more cables at a turbine</source>
    <translation>mehr Kabel an einer Anlage erlauben</translation>
  </message>
  <message>
    <source>add a thicker cable</source>
    <translation>ein stärkeres Kabel ergänzen</translation>
  </message>
  <message>
    <source>allow crossings</source>
    <translation>Kreuzungen erlauben</translation>
  </message>
  <message>
    <source>lower the cable spacing</source>
    <translation>den Kabelabstand verringern</translation>
  </message>
  <message>
    <source>widen the passage</source>
    <translation>den Durchgang verbreitern</translation>
  </message>
  <message>
    <source>No likely number of balanced feeders fits the substations' limits. Raise those limits, give the number of feeders, or drop the balance.</source>
    <translation>Keine naheliegende Zahl gleich großer Abgänge passt zu den Grenzen der Umspannwerke. Erhöhen Sie diese Grenzen, geben Sie die Zahl der Abgänge an, oder verzichten Sie auf gleich große Abgänge.</translation>
  </message>
  <message>
    <source>Found no layout with so few cable types. Allow more.</source>
    <translation>Kein Netz mit so wenigen Kabeltypen gefunden. Erlauben Sie mehr.</translation>
  </message>
  <message>
    <source>Choosing the cable types</source>
    <translation>Kabeltypen werden gewählt</translation>
  </message>
  <message>
    <source>The cables from {names} must pass {width:.1f} m, which takes {room} of them at a spacing of {spacing:g} m. They need {needed}. Lower the cable spacing or the separation, widen the passage or add a thicker cable.</source>
    <translation>Die Kabel von {names} müssen durch {width:.1f} m; bei {spacing:g} m Abstand passen dort {room} hindurch. Nötig sind {needed}. Verringern Sie den Kabel- oder Trassenabstand, verbreitern Sie den Durchgang oder ergänzen Sie ein stärkeres Kabel.</translation>
  </message>
  <message>
    <source>No cable can keep a clearance of {clearance:g} m at these nodes, which stand closer together: {pairs}. Lower the clearance to {distance:.1f} m or less.</source>
    <translation>Kein Kabel kann bei diesen Knoten, die dichter beieinander stehen, einen Sicherheitsabstand von {clearance:g} m halten: {pairs}. Verringern Sie ihn auf höchstens {distance:.1f} m.</translation>
  </message>
  <message>
    <source>A ring has two turbines or more, and takes at most {load}. The farm cannot be shared out like that.</source>
    <translation>Ein Ring hat mindestens zwei Anlagen und nimmt höchstens {load} auf. So lässt sich der Park nicht aufteilen.</translation>
  </message>
  <message>
    <source>There are too few feeders: a ring needs two, and takes at most {each}. That is {capacity}, and the farm has {load}. Allow more feeders or add a thicker cable.</source>
    <translation>Es gibt zu wenige Abgänge: Ein Ring braucht zwei und nimmt höchstens {each} auf. Das sind {capacity}, und der Park hat {load}. Erlauben Sie mehr Abgänge oder ergänzen Sie ein stärkeres Kabel.</translation>
  </message>
  <message>
    <source>With one cable at a turbine, each of the {count} needs a feeder, and there are {feeders}. Allow more cables at a turbine.</source>
    <translation>Mit nur einem Kabel je Anlage braucht jede der {count} Anlagen einen Abgang, und es gibt {feeders}. Erlauben Sie mehr Kabel an einer Anlage.</translation>
  </message>
  <message>
    <source>{feeders} feeders are too few for rings of at most {each}. Raise their number to {needed} or more, or add a thicker cable.</source>
    <translation>{feeders} Abgänge sind zu wenige für Ringe mit höchstens {each}. Erhöhen Sie ihre Zahl auf mindestens {needed} oder ergänzen Sie ein stärkeres Kabel.</translation>
  </message>
  <message>
    <source>{feeders} feeders of at most {each} each take {capacity}, and the farm has {load}. Raise the number of feeders to {needed} or more, or add a thicker cable.</source>
    <translation>{feeders} Abgänge mit je höchstens {each} nehmen {capacity} auf, der Park hat {load}. Erhöhen Sie die Zahl der Abgänge auf mindestens {needed} oder ergänzen Sie ein stärkeres Kabel.</translation>
  </message>
  <message>
    <source>{feeders} feeders are too many: the turbines and the substations' limits allow {possible}. Lower the number of feeders.</source>
    <translation>{feeders} Abgänge sind zu viele: Die Anlagen und die Grenzen der Umspannwerke erlauben {possible}. Verringern Sie die Zahl der Abgänge.</translation>
  </message>
  <message>
    <source>With feeders of {fewest} to {most} turbines, the substations' limits leave room for {room} of the {count} turbines. Raise those limits, or change the number of feeders.</source>
    <translation>Bei Abgängen mit {fewest} bis {most} Anlagen lassen die Grenzen der Umspannwerke Platz für {room} der {count} Anlagen. Erhöhen Sie diese Grenzen oder ändern Sie die Zahl der Abgänge.</translation>
  </message>
  <message>
    <source>No cables of at most {limit:,.0f} m lead from {names} to a substation. Allow {needed:,} m or more.</source>
    <translation>Mit Kabeln von höchstens {limit:,.0f} m führt kein Weg von {names} zu einem Umspannwerk. Erlauben Sie mindestens {needed:,} m.</translation>
  </message>
  <message>
    <source>The farm needs {feeders} feeders, and only {near} turbines are within {limit:,.0f} m of cable from a substation. Allow {needed:,} m or more.</source>
    <translation>Der Park braucht {feeders} Abgänge, und nur {near} Anlagen sind mit {limit:,.0f} m Kabel von einem Umspannwerk aus erreichbar. Erlauben Sie mindestens {needed:,} m.</translation>
  </message>
  <message>
    <source>A ring needs two turbines or more.</source>
    <translation>Ein Ring braucht mindestens zwei Anlagen.</translation>
  </message>
  <message>
    <source>A ring has two cables at each turbine. Allow that many.</source>
    <translation>Ein Ring hat zwei Kabel an jeder Anlage. Erlauben Sie so viele.</translation>
  </message>
  <message>
    <source>Each ring has two feeders, so their number must be even.</source>
    <translation>Jeder Ring hat zwei Abgänge, also muss ihre Zahl gerade sein.</translation>
  </message>
  <message>
    <source>No cable can reach {name}, as it stands in a closed sector of {owner}. Change the sectors, or lower their radius.</source>
    <translation>Kein Kabel erreicht {name}, denn der Standort liegt in einem Sperrsektor von {owner}. Ändern Sie die Sektoren oder verringern Sie ihren Radius.</translation>
  </message>
  <message>
    <source>Best cost {cost:,.0f}</source>
    <translation>Beste Kosten {cost:,.0f}</translation>
  </message>
  <message>
    <source>Looking for a valid layout</source>
    <translation>Suche ein gültiges Netz</translation>
  </message>
  <message>
    <source>A ring needs two turbines, and the site or the kept links leave none at {names}.</source>
    <translation>Ein Ring braucht zwei Anlagen, und das Gelände oder die festen Verbindungen lassen bei {names} keinen zu.</translation>
  </message>
  <message>
    <source>No {count} candidates were found that keep {distance:g} m from each other. Lower the node distance.</source>
    <translation>Es wurden keine {count} Kandidaten gefunden, die {distance:g} m Abstand voneinander halten. Verringern Sie den Knotenabstand.</translation>
  </message>
  <message>
    <source>Building the candidate graph</source>
    <translation>Erstelle den Kandidatengraphen</translation>
  </message>
  <message>
    <source>Trenches can be shared among at most {limit:,} turbines.</source>
    <translation>Gemeinsame Gräben sind für höchstens {limit:,} Anlagen möglich.</translation>
  </message>
  <message>
    <source>The method exact cannot share trenches. Use auto.</source>
    <translation>Das Verfahren exact kann keine gemeinsamen Gräben planen. Verwenden Sie auto.</translation>
  </message>
  <message>
    <source>Found no trenches that keep every rule. Try one of these: {remedies}.</source>
    <translation>Keine Gräben gefunden, die jede Regel einhalten. Versuchen Sie eines davon: {remedies}.</translation>
  </message>
  <message>
    <source>give derating factors for more circuits</source>
    <translation>Minderungsfaktoren für mehr Systeme angeben</translation>
  </message>
  <message>
    <source>These have no cable: {names}.</source>
    <translation>Diese haben kein Kabel: {names}.</translation>
  </message>
  <message>
    <source>Sharing trenches</source>
    <translation>Gemeinsame Gräben werden gesucht</translation>
  </message>
  <message>
    <source>The cables form a loop: {names}.</source>
    <translation>Die Kabel bilden eine Schleife: {names}.</translation>
  </message>
  <message>
    <source>{name} is not connected to a substation.</source>
    <translation>{name} ist mit keinem Umspannwerk verbunden.</translation>
  </message>
  <message>
    <source>The layout has {count} feeders, and must have {wanted}.</source>
    <translation>Das Netz hat {count} Abgänge und muss {wanted} haben.</translation>
  </message>
  <message>
    <source>The cable {cable} closes a loop.</source>
    <translation>Das Kabel {cable} schließt eine Schleife.</translation>
  </message>
  <message>
    <source>{name} has {count} cables; the limit is {limit}.</source>
    <translation>{name} hat {count} Kabel; die Grenze ist {limit}.</translation>
  </message>
  <message>
    <source>Substation {name} has {count} feeders; the limit is {limit}.</source>
    <translation>Das Umspannwerk {name} hat {count} Abgänge; die Grenze ist {limit}.</translation>
  </message>
  <message>
    <source>The feeders are not balanced: that from {first} has {most} turbines, and that from {second} has {fewest}.</source>
    <translation>Die Abgänge sind nicht gleich groß: Der von {first} hat {most} Anlagen, der von {second} hat {fewest}.</translation>
  </message>
  <message>
    <source>If that is meant, give --topology ring.</source>
    <translation>Wenn das gewollt ist, geben Sie --topology ring an.</translation>
  </message>
  <message>
    <source>The export cable from {name} is overloaded.</source>
    <translation>Das Exportkabel von {name} ist überlastet.</translation>
  </message>
  <message>
    <source>The cables {first} and {second} cross, touch or overlap.</source>
    <translation>Die Kabel {first} und {second} kreuzen, berühren oder überdecken sich.</translation>
  </message>
  <message>
    <source>The cable from {name} does not end on its nodes.</source>
    <translation>Das Kabel von {name} endet nicht an seinen Knoten.</translation>
  </message>
  <message>
    <source>The load, type or cost of the cable from {name} is wrong.</source>
    <translation>Last, Typ oder Kosten des Kabels von {name} sind falsch.</translation>
  </message>
  <message>
    <source>The cable {cable} runs {length:,.0f} m where there is no data.</source>
    <translation>Das Kabel {cable} verläuft {length:,.0f} m weit, wo es keine Daten gibt.</translation>
  </message>
  <message>
    <source>The cable {cable} runs {length:,.0f} m on too steep ground.</source>
    <translation>Das Kabel {cable} verläuft {length:,.0f} m weit in zu steilem Gelände.</translation>
  </message>
  <message>
    <source>The cables {first} and {second} come within {distance:.1f} m; the separation is {limit:g} m.</source>
    <translation>Die Kabel {first} und {second} nähern sich auf {distance:.1f} m; der Trassenabstand ist {limit:g} m.</translation>
  </message>
  <message>
    <source>The cable {cable} enters a closed sector of {name}.</source>
    <translation>Das Kabel {cable} liegt in einem Sperrsektor von {name}.</translation>
  </message>
  <message>
    <source>The cable {cable} crosses a barrier at {angle:.1f} degrees; the crossing angle is {limit:g}.</source>
    <translation>Das Kabel {cable} quert eine Barriere unter {angle:.1f} Grad; der Querungswinkel ist {limit:g}.</translation>
  </message>
  <message>
    <source>The cable {cable} bends {distance:.0f} m from its crossing of a barrier; the crossing run is {limit:g} m.</source>
    <translation>Das Kabel {cable} biegt {distance:.0f} m neben seiner Querung einer Barriere ab; die Querungsgerade ist {limit:g} m lang.</translation>
  </message>
  <message>
    <source>The cable {cable} crosses a barrier {distance:.0f} m from {name}; the crossing clearance is {limit:g} m.</source>
    <translation>Das Kabel {cable} quert eine Barriere {distance:.0f} m neben {name}; der Querungsabstand ist {limit:g} m.</translation>
  </message>
  <message>
    <source>The cable {cable} bends more tightly than the bend radius of {limit:g} m.</source>
    <translation>Das Kabel {cable} biegt enger ab, als der Biegeradius von {limit:g} m erlaubt.</translation>
  </message>
  <message>
    <source>The cable {cable} bends {distance:.0f} m from {name}; the run-in is {limit:g} m.</source>
    <translation>Das Kabel {cable} biegt {distance:.0f} m neben {name} ab; die gerade Einführung ist {limit:g} m lang.</translation>
  </message>
  <message>
    <source>The layout has {count} cable types; the limit is {limit}. They are {names}.</source>
    <translation>Das Netz hat {count} Kabeltypen; die Grenze ist {limit}. Es sind {names}.</translation>
  </message>
  <message>
    <source>The load flow has no solution. Are the voltage and the resistances right?</source>
    <translation>Der Lastfluss hat keine Lösung. Stimmen Spannung und Widerstände?</translation>
  </message>
  <message>
    <source>The cables lose {loss:.2f} % at full power; the limit is {limit:g} %.</source>
    <translation>Die Kabel verlieren bei voller Leistung {loss:.2f} %; die Grenze ist {limit:g} %.</translation>
  </message>
  <message>
    <source>The voltage at {name} rises by {rise:.2f} %; the limit is {limit:g} %.</source>
    <translation>Die Spannung an {name} steigt um {rise:.2f} %; die Grenze ist {limit:g} %.</translation>
  </message>
  <message>
    <source>With the charging current, the cable from {name} carries {amperes:,.1f} A; {cable} takes {ampacity:,.1f} A.</source>
    <translation>Mit dem Ladestrom führt das Kabel von {name} {amperes:,.1f} A; {cable} trägt {ampacity:,.1f} A.</translation>
  </message>
  <message>
    <source>A short circuit drives {current:.1f} kA through the cable {link}; {cable} withstands {withstood:.1f} kA for {seconds:g} s.</source>
    <translation>Ein Kurzschluss treibt {current:.1f} kA durch das Kabel {link}; {cable} hält {withstood:.1f} kA für {seconds:g} s aus.</translation>
  </message>
  <message>
    <source>The cable from {name} carries {load}; {cable} takes {capacity}.</source>
    <translation>Das Kabel von {name} trägt {load}; {cable} ist für {capacity} ausgelegt.</translation>
  </message>
  <message>
    <source>Substation {name} carries {load}; it takes {capacity}.</source>
    <translation>Das Umspannwerk {name} trägt {load}; es ist für {capacity} ausgelegt.</translation>
  </message>
  <message>
    <source>Its trench derates it by {factor:g}.</source>
    <translation>Sein Graben mindert die Belastbarkeit mit dem Faktor {factor:g}.</translation>
  </message>
  <message>
    <source>That is at a utilisation of {share:g} %.</source>
    <translation>Das gilt bei einer Auslastung von {share:g} %.</translation>
  </message>
  <message>
    <source>{first} and {second}, the two feeders of a ring, share a trench.</source>
    <translation>{first} und {second}, die beiden Abgänge eines Rings, liegen in einem Graben.</translation>
  </message>
  <message>
    <source>These turbines form no ring from a substation back to it: {names}.</source>
    <translation>Diese Anlagen bilden keinen Ring von einem Umspannwerk zu ihm zurück: {names}.</translation>
  </message>
  <message>
    <source>The cable {cable} is drawn twice.</source>
    <translation>Das Kabel {cable} ist doppelt gezeichnet.</translation>
  </message>
  <message>
    <source>If {failed} fails, the cable {link} carries {load}; {cable} takes {capacity}.</source>
    <translation>Fällt {failed} aus, trägt das Kabel {link} {load}; {cable} nimmt {capacity} auf.</translation>
  </message>
  <message>
    <source>If {failed} fails, substation {name} carries {load}; it takes {capacity}.</source>
    <translation>Fällt {failed} aus, trägt das Umspannwerk {name} {load}; es nimmt {capacity} auf.</translation>
  </message>
  <message>
    <source>The cable {cable} crosses itself.</source>
    <translation>Das Kabel {cable} kreuzt sich selbst.</translation>
  </message>
  <message>
    <source>The cable {cable} leaves the border or enters an obstacle.</source>
    <translation>Das Kabel {cable} verlässt das Gebiet oder führt durch ein Hindernis.</translation>
  </message>
  <message>
    <source>The cable {cable} is {length:,.1f} m long; the limit is {limit:,.1f} m.</source>
    <translation>Das Kabel {cable} ist {length:,.1f} m lang; die Grenze ist {limit:,.1f} m.</translation>
  </message>
  <message>
    <source>The cable {cable} is not straight.</source>
    <translation>Das Kabel {cable} ist nicht gerade.</translation>
  </message>
  <message>
    <source>The cable {cable} passes {name} at {distance:.1f} m.</source>
    <translation>Das Kabel {cable} führt in {distance:.1f} m Abstand an {name} vorbei.</translation>
  </message>
  <message>
    <source>The cables {first} and {second} run less than {spacing:g} m apart.</source>
    <translation>Die Kabel {first} und {second} liegen weniger als {spacing:g} m auseinander.</translation>
  </message>
  <message>
    <source>The cables {first} and {second} leave {name} {angle:.1f} degrees apart; the least is {limit:g}.</source>
    <translation>Die Kabel {first} und {second} verlassen {name} in einem Winkel von {angle:.1f} Grad; der Mindestwinkel ist {limit:g}.</translation>
  </message>
  <message>
    <source>No layout can hold the kept links. {faults}</source>
    <translation>Kein Netz kann die festen Verbindungen enthalten. {faults}</translation>
  </message>
  <message>
    <source>The kept link {cable} is missing.</source>
    <translation>Die feste Verbindung {cable} fehlt.</translation>
  </message>
  <message>
    <source>The link {cable} is forbidden.</source>
    <translation>Die Verbindung {cable} ist verboten.</translation>
  </message>
  <message>
    <source>They hold more than {wanted} feeders: {names}.</source>
    <translation>Sie enthalten mehr als {wanted} Abgänge: {names}.</translation>
  </message>
  <message>
    <source>The kept link {cable} has left its route.</source>
    <translation>Die feste Verbindung {cable} hat ihre Trasse verlassen.</translation>
  </message>
  <message>
    <source>Further faults: {count}.</source>
    <translation>Weitere Fehler: {count}.</translation>
  </message>
  <message>
    <source>They put {names} in one ring, which is too much for it.</source>
    <translation>Sie legen {names} in einen Ring; das ist zu viel für ihn.</translation>
  </message>
  <message>
    <source>They put {names} on one feeder: {load}, where the thickest cable takes {most}.</source>
    <translation>Sie legen {names} auf einen Abgang: {load}, während das stärkste Kabel {most} aufnimmt.</translation>
  </message>
  <message>
    <source>They put {names} on one feeder, where a balanced one has at most {most} turbines.</source>
    <translation>Sie legen {names} auf einen Abgang; bei gleich großen Abgängen hat einer höchstens {most} Anlagen.</translation>
  </message>
  <message>
    <source>A trench holds {count} circuits, and there are derating factors for {limit}: {names}.</source>
    <translation>In einem Graben liegen {count} Systeme, Minderungsfaktoren gibt es für {limit}: {names}.</translation>
  </message>
  <message>
    <source>The trenches of {first} and {second} run less than {spacing:g} m apart.</source>
    <translation>Die Gräben von {first} und {second} verlaufen weniger als {spacing:g} m nebeneinander.</translation>
  </message>
  <message>
    <source>Loading the solver</source>
    <translation>Lade den Löser</translation>
  </message>
  <message>
    <source>The export cable is priced, but not written. Give --export FILE.</source>
    <translation>Das Exportkabel wird berechnet, aber nicht geschrieben. Geben Sie --export DATEI an.</translation>
  </message>
  <message>
    <source>{path} is read from its file, without the edits in QGIS.</source>
    <translation>{path} wird aus der Datei gelesen, ohne die Änderungen in QGIS.</translation>
  </message>
  <message>
    <source>The connection to the Dask scheduler at {address} is lost. The finished rows are kept; run the batch again for the others.</source>
    <translation>Die Verbindung zum Dask-Scheduler unter {address} ist abgerissen. Die fertigen Zeilen bleiben erhalten; starten Sie den Stapel für die übrigen erneut.</translation>
  </message>
  <message>
    <source>The cluster at {address} has no workers. The batch waits for one.</source>
    <translation>Der Cluster unter {address} hat keine Worker. Der Stapel wartet auf einen.</translation>
  </message>
  <message>
    <source>No Dask scheduler answers at {address}. {reason}</source>
    <translation>Unter {address} antwortet kein Dask-Scheduler. {reason}</translation>
  </message>
  <message>
    <source>A scheduler needs the extra windcable[cluster].</source>
    <translation>Ein Scheduler braucht das Extra windcable[cluster].</translation>
  </message>
  <message>
    <source>A worker has windcable {version}, not ours.</source>
    <translation>Ein Worker hat windcable {version}, nicht unsere Version.</translation>
  </message>
  <message>
    <source>there is no file {path}.</source>
    <translation>die Datei {path} gibt es nicht.</translation>
  </message>
  <message>
    <source>the column {name!r} is ignored. Options go into the column options.</source>
    <translation>die Spalte {name!r} wird ignoriert. Optionen gehören in die Spalte options.</translation>
  </message>
  <message>
    <source>Manifest</source>
    <translation>Auftragsliste</translation>
  </message>
  <message>
    <source>it has no rows.</source>
    <translation>sie hat keine Zeilen.</translation>
  </message>
  <message>
    <source>The column {name} is empty.</source>
    <translation>Die Spalte {name} ist leer.</translation>
  </message>
  <message>
    <source>Each row needs a name of its own.</source>
    <translation>Jede Zeile braucht einen eigenen Namen.</translation>
  </message>
  <message>
    <source>Rows done: {done}; finished earlier: {skipped}; failed: {failed}.</source>
    <translation>Zeilen erledigt: {done}; schon früher erledigt: {skipped}; fehlgeschlagen: {failed}.</translation>
  </message>
  <message>
    <source>{ended} of {rows} rows</source>
    <translation>{ended} von {rows} Zeilen</translation>
  </message>
  <message>
    <source>Only {usable} candidates can be used, for {count} substations.</source>
    <translation>Nur {usable} Kandidaten sind verwendbar, für {count} Umspannwerke.</translation>
  </message>
  <message>
    <source>more than {limit} km from every turbine</source>
    <translation>mehr als {limit} km von jeder Anlage entfernt</translation>
  </message>
  <message>
    <source>too near the border, or beyond it</source>
    <translation>zu nah an der Gebietsgrenze, oder jenseits davon</translation>
  </message>
  <message>
    <source>too near an obstacle, or in one</source>
    <translation>zu nah an einem Hindernis, oder darin</translation>
  </message>
  <message>
    <source>too near a turbine, a fixed substation or a kept link</source>
    <translation>zu nah an einer Anlage, einem festen Umspannwerk oder einer festen Verbindung</translation>
  </message>
  <message>
    <source>too near a grid point</source>
    <translation>zu nah an einem Netzanschlusspunkt</translation>
  </message>
  <message>
    <source>where a raster has no data</source>
    <translation>dort, wo ein Raster keine Daten hat</translation>
  </message>
  <message>
    <source>These candidates are {cause}: {names}.</source>
    <translation>Diese Kandidaten liegen {cause}: {names}.</translation>
  </message>
  <message>
    <source>these features have no geometry: {features}.</source>
    <translation>diese Objekte haben keine Geometrie: {features}.</translation>
  </message>
  <message>
    <source>it was designed with shared trenches. Give --trench-price to judge it so.</source>
    <translation>es wurde mit gemeinsamen Gräben entworfen. Geben Sie --trench-price an, um es so zu prüfen.</translation>
  </message>
  <message>
    <source>it has no lines for these sites: {sites}.</source>
    <translation>für diese Standorte fehlen die Linien: {sites}.</translation>
  </message>
  <message>
    <source>these features belong to no site with turbines, or to several: {features}.</source>
    <translation>diese Objekte gehören zu keinem Standort mit Anlagen, oder zu mehreren: {features}.</translation>
  </message>
  <message>
    <source>it was made with options that are not given now: {names}. To judge and price it as then, leave the turbines out, or give that run's settings.</source>
    <translation>es wurde mit Optionen erstellt, die jetzt fehlen: {names}. Um es wie damals zu prüfen und zu bewerten, lassen Sie die Anlagen weg, oder geben Sie die Einstellungen jenes Laufs an.</translation>
  </message>
  <message>
    <source>Layout</source>
    <translation>Netz</translation>
  </message>
  <message>
    <source>these links are drawn with several cable types, and a priced cable has one: {names}. --types best chooses it.</source>
    <translation>diese Verbindungen sind mit mehreren Kabeltypen gezeichnet, ein bewertetes Kabel hat aber nur einen: {names}. --types best wählt ihn.</translation>
  </message>
  <message>
    <source>these cables get another type: {names}. --types drawn keeps the drawn ones.</source>
    <translation>diese Kabel erhalten einen anderen Typ: {names}. --types drawn behält die gezeichneten Typen.</translation>
  </message>
  <message>
    <source>A line ends at no turbine or substation. Is the tolerance too small?</source>
    <translation>Eine Linie endet an keiner Anlage und keinem Umspannwerk. Ist die Toleranz zu klein?</translation>
  </message>
  <message>
    <source>These turbines have no second way to a substation: {names}.</source>
    <translation>Diese Anlagen haben keinen zweiten Weg zu einem Umspannwerk: {names}.</translation>
  </message>
  <message>
    <source>The loops are open at {names}.</source>
    <translation>Die Schleifen sind offen bei {names}.</translation>
  </message>
  <message>
    <source>Site {site}</source>
    <translation>Standort {site}</translation>
  </message>
  <message>
    <source>The rows are in different currencies, so their costs cannot be compared: {names}.</source>
    <translation>Die Zeilen haben verschiedene Währungen, daher lassen sich ihre Kosten nicht vergleichen: {names}.</translation>
  </message>
  <message>
    <source>--vary needs one list of values for {name!r}.</source>
    <translation>--vary braucht genau eine Liste von Werten für {name!r}.</translation>
  </message>
  <message>
    <source>The layout failed windcable's own check, so it was not written. This is a bug; please report it. {faults}</source>
    <translation>Das Netz hat die eigene Prüfung von windcable nicht bestanden und wurde nicht geschrieben. Das ist ein Programmfehler; bitte melden Sie ihn. {faults}</translation>
  </message>
  <message>
    <source>Crossings in this layout: {crossings}; cables too near a node or another cable: {near}. The method {method} does not avoid them; auto does.</source>
    <translation>Kreuzungen in diesem Netz: {crossings}; Kabel zu nah an einem Knoten oder einem anderen Kabel: {near}. Das Verfahren {method} vermeidet sie nicht; auto tut es.</translation>
  </message>
  <message>
    <source>The method {method} has broken a rule; auto keeps it. {fault} Faults of this kind: {count}.</source>
    <translation>Das Verfahren {method} hat eine Regel verletzt; auto hält sie ein. {fault} Fehler dieser Art: {count}.</translation>
  </message>
  <message>
    <source>These substations serve no turbine, but are paid for: {names}.</source>
    <translation>Diese Umspannwerke versorgen keine Anlage, werden aber bezahlt: {names}.</translation>
  </message>
  <message>
    <source>These substations serve no turbine, and get no export cable: {names}.</source>
    <translation>Diese Umspannwerke versorgen keine Anlage und erhalten kein Exportkabel: {names}.</translation>
  </message>
  <message>
    <source>These substations serve no turbine, but each pays for an export cable: {names}.</source>
    <translation>Diese Umspannwerke nehmen keine Anlage auf, doch jedes bezahlt ein Exportkabel: {names}.</translation>
  </message>
  <message>
    <source>After Cancel, it gets a quick layout and no bound.</source>
    <translation>Nach dem Abbruch erhält er ein schnell entworfenes Netz und keine Schranke.</translation>
  </message>
  <message>
    <source>Done</source>
    <translation>Fertig</translation>
  </message>
  <message>
    <source>The bound can rise no more, and the search finds nothing cheaper.</source>
    <translation>Die Schranke kann nicht weiter steigen, und die Suche findet nichts Günstigeres.</translation>
  </message>
  <message>
    <source>Lower bound {bound:,.0f}, gap {gap:.2%}: no layout saves more.</source>
    <translation>Untere Schranke {bound:,.0f}, Lücke {gap:.2%}: Kein Netz spart mehr.</translation>
  </message>
  <message>
    <source>That bound holds for any routes, and so takes all ground for level and for as cheap as its cheapest. On the cheapest routes that were found, the lower bound is {bound:,.0f}, gap {gap:.2%}: no other choice of links saves more.</source>
    <translation>Diese Schranke gilt für beliebige Trassen und nimmt daher alles Gelände als eben und so günstig wie das günstigste an. Auf den günstigsten gefundenen Trassen ist die untere Schranke {bound:,.0f}, Lücke {gap:.2%}: Keine andere Wahl der Verbindungen spart mehr.</translation>
  </message>
  <message>
    <source>A gap of {wanted:g} % is not proven.</source>
    <translation>Eine Lücke von {wanted:g} % ist nicht bewiesen.</translation>
  </message>
  <message>
    <source>The run was cancelled.</source>
    <translation>Der Lauf wurde abgebrochen.</translation>
  </message>
  <message>
    <source>The layout makes room for the export cables, and the bound leaves them out.</source>
    <translation>Das Netz macht den Exportkabeln Platz, und die Schranke lässt sie außer Acht.</translation>
  </message>
  <message>
    <source>The time is up.</source>
    <translation>Die Zeit ist abgelaufen.</translation>
  </message>
  <message>
    <source>The bound came out above the cost and was dropped. Please report this.</source>
    <translation>Die Schranke lag über den Kosten und wurde verworfen. Bitte melden Sie das.</translation>
  </message>
  <message>
    <source>This layout is optimal: lower bound {bound:,.0f}, gap 0.</source>
    <translation>Dieses Netz ist optimal: untere Schranke {bound:,.0f}, Lücke 0.</translation>
  </message>
  <message>
    <source>There was no time for a strong bound. This one is valid but weak.</source>
    <translation>Für eine starke Schranke fehlte die Zeit. Diese ist gültig, aber schwach.</translation>
  </message>
  <message>
    <source>The start layout breaks a rule, and is repaired. {fault}</source>
    <translation>Das Ausgangsnetz verletzt eine Regel und wird repariert. {fault}</translation>
  </message>
  <message>
    <source>With the best cable types, the start layout costs {cost:,.0f}.</source>
    <translation>Mit den besten Kabeltypen kostet das Ausgangsnetz {cost:,.0f}.</translation>
  </message>
  <message>
    <source>none of its lines links two turbines or substations.</source>
    <translation>keine Linie verbindet zwei Anlagen oder Umspannwerke.</translation>
  </message>
  <message>
    <source>The start layout does not connect {names}; they are added.</source>
    <translation>Das Ausgangsnetz bindet {names} nicht an; sie werden ergänzt.</translation>
  </message>
  <message>
    <source>The start layout has loops or loose ends; those lines are left out.</source>
    <translation>Das Ausgangsnetz hat Schleifen oder lose Enden; diese Linien bleiben unberücksichtigt.</translation>
  </message>
  <message>
    <source>Price it first: with check --priced, or in QGIS with Check layout.</source>
    <translation>Bewerten Sie das Netz zuerst: mit check --priced, oder in QGIS mit „Netz prüfen“.</translation>
  </message>
  <message>
    <source>Added: {added}; removed: {removed}; retyped: {retyped}; rerouted: {rerouted}.</source>
    <translation>Hinzugefügt: {added}; entfernt: {removed}; anderer Typ: {retyped}; andere Trasse: {rerouted}.</translation>
  </message>
  <message>
    <source>it is no priced cable layer, so its links are told by its lines' ends alone.</source>
    <translation>dies ist kein bewerteter Kabellayer; die Verbindungen ergeben sich daher nur aus den Enden der Linien.</translation>
  </message>
  <message>
    <source>The old layout connects {old} turbines, and the new {new}.</source>
    <translation>Das alte Netz schließt {old} Anlagen an, das neue {new}.</translation>
  </message>
  <message>
    <source>The two layouts are priced differently: {names}. That is a part of the change in cost. To compare the layouts alone, price both with the same settings.</source>
    <translation>Die beiden Netze sind verschieden bewertet: {names}. Das ist ein Teil der Kostenänderung. Um nur die Netze zu vergleichen, bewerten Sie beide mit denselben Einstellungen.</translation>
  </message>
  <message>
    <source>{what}: from {old_cost:,.0f} to {new_cost:,.0f} ({change:+,.0f}; {share:+.2%}).</source>
    <translation>{what}: von {old_cost:,.0f} auf {new_cost:,.0f} ({change:+,.0f}; {share:+.2%}).</translation>
  </message>
  <message>
    <source>{type}: from {old:,.0f} m to {new:,.0f} m ({change:+,.0f} m).</source>
    <translation>{type}: von {old:,.0f} m auf {new:,.0f} m ({change:+,.0f} m).</translation>
  </message>
  <message>
    <source>Links that are open in only one of the two: {count}.</source>
    <translation>Verbindungen, die nur in einem der beiden Netze offen sind: {count}.</translation>
  </message>
  <message>
    <source>it must hold lines only.</source>
    <translation>es sind nur Linien erlaubt.</translation>
  </message>
  <message>
    <source>these lines have been edited, and their types, lengths and costs are out of date: {features}.</source>
    <translation>diese Linien wurden bearbeitet; ihre Typen, Längen und Kosten sind veraltet: {features}.</translation>
  </message>
  <message>
    <source>Old layout</source>
    <translation>Altes Netz</translation>
  </message>
  <message>
    <source>New layout</source>
    <translation>Neues Netz</translation>
  </message>
  <message>
    <source>it has faults: {faults:.0f}.</source>
    <translation>es hat Fehler: {faults:.0f}.</translation>
  </message>
  <message>
    <source>Total cost</source>
    <translation>Gesamtkosten</translation>
  </message>
  <message>
    <source>Cost without bays and branches</source>
    <translation>Kosten ohne Schaltfelder und Verzweigungen</translation>
  </message>
  <message>
    <source>No type</source>
    <translation>Ohne Typ</translation>
  </message>
  <message>
    <source>The farm has no node {name} any more.</source>
    <translation>Der Windpark hat keinen Knoten {name} mehr.</translation>
  </message>
  <message>
    <source>{other} sends its power through {turbine}. Reconnect {other} first.</source>
    <translation>{other} speist über {turbine} ein. Schließen Sie zuerst {other} neu an.</translation>
  </message>
  <message>
    <source>A cable cannot link two sites.</source>
    <translation>Ein Kabel kann nicht zwei Standorte verbinden.</translation>
  </message>
  <message>
    <source>Choose a turbine, and then another node.</source>
    <translation>Wählen Sie eine Anlage und dann einen anderen Knoten.</translation>
  </message>
  <message>
    <source>{folder} holds the documents of an earlier run, which this run replaces: {names}.</source>
    <translation>{folder} enthält die Dokumente eines früheren Laufs, die dieser Lauf ersetzt: {names}.</translation>
  </message>
  <message>
    <source>{path} is of an earlier run. Delete it first.</source>
    <translation>{path} stammt aus einem früheren Lauf. Löschen Sie die Datei zuerst.</translation>
  </message>
  <message>
    <source>It is left out.</source>
    <translation>Es wird nicht geschrieben.</translation>
  </message>
  <message>
    <source>its run read {name} from {path}, which is gone.</source>
    <translation>sein Lauf hat {name} aus {path} gelesen, das nicht mehr da ist.</translation>
  </message>
  <message>
    <source>its run's {name} was no file, and cannot be found again.</source>
    <translation>die Eingabe {name} seines Laufs war keine Datei und lässt sich nicht wiederfinden.</translation>
  </message>
  <message>
    <source>The layout was made from {old}, and has moved since. {new} lies beside it and is taken, but differs.</source>
    <translation>Das Layout wurde aus {old} erstellt und seitdem verschoben. {new} liegt daneben und wird verwendet, weicht aber ab.</translation>
  </message>
  <message>
    <source>Give that input, or the run's settings.</source>
    <translation>Geben Sie diese Eingabe an oder die Einstellungen des Laufs.</translation>
  </message>
  <message>
    <source>its run's {name} cannot be found again, and is not judged.</source>
    <translation>die Eingabe {name} seines Laufs lässt sich nicht wiederfinden und wird nicht geprüft.</translation>
  </message>
  <message>
    <source>Turbines</source>
    <translation>Anlagen</translation>
  </message>
  <message>
    <source>--count 0 needs --substation-price or --grid-point, or more would always be better.</source>
    <translation>--count 0 braucht --substation-price oder --grid-point, sonst wären mehr immer besser.</translation>
  </message>
  <message>
    <source>Fixed substations</source>
    <translation>Feste Umspannwerke</translation>
  </message>
  <message>
    <source>Candidates</source>
    <translation>Kandidaten</translation>
  </message>
  <message>
    <source>Substations</source>
    <translation>Umspannwerke</translation>
  </message>
  <message>
    <source>There cannot be more new substations than turbines.</source>
    <translation>Es kann nicht mehr neue Umspannwerke als Anlagen geben.</translation>
  </message>
  <message>
    <source>The output needs the name {field!r}. Rename that field.</source>
    <translation>Die Ausgabe braucht den Namen {field!r}. Benennen Sie dieses Feld um.</translation>
  </message>
  <message>
    <source>Missing argument {name}. Give it, or settings that name it.</source>
    <translation>Das Argument {name} fehlt. Geben Sie es an, oder Einstellungen, die es nennen.</translation>
  </message>
  <message>
    <source>what is given beside it counts: {values}.</source>
    <translation>was daneben angegeben ist, hat Vorrang: {values}.</translation>
  </message>
  <message>
    <source>{name} = {new} instead of {old}</source>
    <translation>{name} = {new} statt {old}</translation>
  </message>
  <message>
    <source>The settings count, not the dialog's default: {name} = {new}, not {old}.</source>
    <translation>Es gelten die Einstellungen, nicht die Vorgabe des Dialogs: {name} = {new}, nicht {old}.</translation>
  </message>
  <message>
    <source>From the layout's metadata: {values}</source>
    <translation>Aus den Metadaten des Netzes: {values}</translation>
  </message>
  <message>
    <source>The settings must be the path of a file.</source>
    <translation>Die Einstellungen müssen der Pfad einer Datei sein.</translation>
  </message>
  <message>
    <source>the given {option} replace its own, so these are not used: {names}.</source>
    <translation>die Angabe für {option} ersetzt die der Datei; nicht verwendet werden daher: {names}.</translation>
  </message>
  <message>
    <source>this command does not use {names}.</source>
    <translation>dieser Befehl verwendet nicht: {names}.</translation>
  </message>
  <message>
    <source>The output needs the name {field!r}. Rename the site field.</source>
    <translation>Die Ausgabe braucht den Namen {field!r}. Benennen Sie das Standortfeld um.</translation>
  </message>
  <message>
    <source>these features name no site: {features}.</source>
    <translation>diese Objekte nennen keinen Standort: {features}.</translation>
  </message>
  <message>
    <source>left out, as no turbine has their site: {sites}.</source>
    <translation>ausgelassen, da keine Anlage ihren Standort hat: {sites}.</translation>
  </message>
  <message>
    <source>no turbine or substation has these sites: {sites}.</source>
    <translation>keine Anlage und kein Umspannwerk gehört zu diesen Standorten: {sites}.</translation>
  </message>
  <message>
    <source>These sites have no border: {sites}.</source>
    <translation>Diese Standorte haben keine Gebietsgrenze: {sites}.</translation>
  </message>
  <message>
    <source>These sites have no grid point: {sites}.</source>
    <translation>Diese Standorte haben keinen Netzanschlusspunkt: {sites}.</translation>
  </message>
  <message>
    <source>These sites have no substation: {sites}.</source>
    <translation>Diese Standorte haben kein Umspannwerk: {sites}.</translation>
  </message>
  <message>
    <source>no turbine has the site {site!r}. Is it {similar!r}? Spell them alike.</source>
    <translation>keine Anlage hat den Standort {site!r}. Ist {similar!r} gemeint? Schreiben Sie beide gleich.</translation>
  </message>
  <message>
    <source>it does not connect each turbine exactly once. Run check on it.</source>
    <translation>nicht jede Anlage ist genau einmal angebunden. Prüfen Sie das Netz mit check.</translation>
  </message>
  <message>
    <source>it has loops. windIO cannot mark a link as open, so it cannot hold a ring.</source>
    <translation>es gibt Schleifen. windIO kann keine Verbindung als offen kennzeichnen und daher keinen Ring aufnehmen.</translation>
  </message>
  <message>
    <source>The cables from {names} are of several types. windIO gets the thinnest.</source>
    <translation>Die Kabel von {names} bestehen aus mehreren Typen. windIO erhält den dünnsten.</translation>
  </message>
  <message>
    <source>windIO cannot hold the bends of the cables from {names}.</source>
    <translation>windIO kann die Knicke der Kabel von {names} nicht aufnehmen.</translation>
  </message>
  <message>
    <source>its {count} points, in their order, are the corners.</source>
    <translation>die {count} Punkte sind, in ihrer Reihenfolge, die Ecken.</translation>
  </message>
  <message>
    <source>Obstacles</source>
    <translation>Hindernisse</translation>
  </message>
  <message>
    <source>one outline lies inside another, with turbines or substations in it. Give only the border, or give polygons.</source>
    <translation>ein Umriss liegt in einem anderen und enthält Anlagen oder Umspannwerke. Geben Sie nur die Grenze an oder Polygone.</translation>
  </message>
  <message>
    <source>lines and points are obstacles only with an --obstacle-buffer of 0.1 m or more. For an area, give a polygon, a closed line, or corners that end with the first.</source>
    <translation>Linien und Punkte sind nur mit einem --obstacle-buffer von mindestens 0,1 m Hindernisse. Geben Sie für eine Fläche ein Polygon an, eine geschlossene Linie oder Ecken, die mit der ersten enden.</translation>
  </message>
  <message>
    <source>invalid polygons were repaired: {features}.</source>
    <translation>ungültige Polygone wurden repariert: {features}.</translation>
  </message>
  <message>
    <source>{name} lies {distance:,.1f} m outside the border or inside an obstacle. It is connected by the shortest way in.</source>
    <translation>{name} liegt {distance:,.1f} m außerhalb der Gebietsgrenze oder in einem Hindernis und wird auf dem kürzesten Weg angebunden.</translation>
  </message>
  <message>
    <source>Border</source>
    <translation>Gebietsgrenze</translation>
  </message>
  <message>
    <source>The obstacles cover the whole site.</source>
    <translation>Die Hindernisse bedecken das ganze Gebiet.</translation>
  </message>
  <message>
    <source>it must hold polygons, closed lines or corners, and no other points.</source>
    <translation>erlaubt sind Polygone, geschlossene Linien oder Ecken, aber keine weiteren Punkte.</translation>
  </message>
  <message>
    <source>each point is an obstacle. The corners of an area must end with the first.</source>
    <translation>jeder Punkt ist ein Hindernis. Die Ecken einer Fläche müssen mit der ersten enden.</translation>
  </message>
  <message>
    <source>the polygon of feature {feature} has no area.</source>
    <translation>das Polygon des Objekts {feature} hat keine Fläche.</translation>
  </message>
  <message>
    <source>its lines do not close. Close them, or give polygons.</source>
    <translation>die Linien sind nicht geschlossen. Schließen Sie sie oder geben Sie Polygone an.</translation>
  </message>
  <message>
    <source>these lines are marked as open, but are the only way to a substation, and are taken as closed: {features}.</source>
    <translation>diese Linien sind als offen gekennzeichnet, sind aber der einzige Weg zu einem Umspannwerk und gelten als geschlossen: {features}.</translation>
  </message>
  <message>
    <source>these cable types are not in the cable table: {names}.</source>
    <translation>diese Kabeltypen stehen nicht in der Kabeltabelle: {names}.</translation>
  </message>
  <message>
    <source>these lines have no cable_type, so each gets the best type for its load: {features}.</source>
    <translation>diese Linien haben keinen cable_type, daher erhält jede den besten Typ für ihre Last: {features}.</translation>
  </message>
  <message>
    <source>it has no field cable_type, so each line gets the best type for its load.</source>
    <translation>es gibt kein Feld cable_type, daher erhält jede Linie den besten Typ für ihre Last.</translation>
  </message>
  <message>
    <source>the field open must be 1 or 0, not {values}.</source>
    <translation>das Feld open muss 1 oder 0 sein, nicht {values}.</translation>
  </message>
  <message>
    <source>{length:,.0f} m of trench are drawn up to {reach:.0f} m beside the roads' lines, and are priced as along a road.</source>
    <translation>{length:,.0f} m Graben sind bis zu {reach:.0f} m neben den Linien der Wege gezeichnet und gelten als Graben am Weg.</translation>
  </message>
  <message>
    <source>their charging current is left out, although it limits a long cable.</source>
    <translation>ihr Ladestrom bleibt unberücksichtigt, obwohl er ein langes Kabel begrenzt.</translation>
  </message>
  <message>
    <source>the farm would need more than {limit} circuits. Is the unit of the capacities right?</source>
    <translation>der Park bräuchte mehr als {limit} Systeme. Stimmt die Einheit der Belastbarkeit?</translation>
  </message>
  <message>
    <source>Export cables</source>
    <translation>Exportkabel</translation>
  </message>
  <message>
    <source>their losses are left out. Those need a column resistance_ohm_per_km, --export-voltage-kv and the turbines' ratings.</source>
    <translation>ihre Verluste bleiben unberücksichtigt. Dafür sind eine Spalte resistance_ohm_per_km, --export-voltage-kv und die Nennleistungen der Anlagen nötig.</translation>
  </message>
  <message>
    <source>That option does not hold for the export, so change the header.</source>
    <translation>Diese Option gilt nicht für den Export; ändern Sie daher die Überschrift.</translation>
  </message>
  <message>
    <source>Failures: {rate:g} for each km and year, {days:g} days for each repair, and a capacity factor of {factor:g}.</source>
    <translation>Ausfälle: {rate:g} je km und Jahr, {days:g} Tage je Reparatur und ein Kapazitätsfaktor von {factor:g}.</translation>
  </message>
  <message>
    <source>A failure rate needs --turbine-mw or --power-field.</source>
    <translation>Eine Ausfallrate braucht --turbine-mw oder --power-field.</translation>
  </message>
  <message>
    <source>Without --energy-price, failures are no part of the cost.</source>
    <translation>Ohne --energy-price gehen Ausfälle nicht in die Kosten ein.</translation>
  </message>
  <message>
    <source>Failures are priced, but losses are not.</source>
    <translation>Ausfälle werden bewertet, Verluste aber nicht.</translation>
  </message>
  <message>
    <source>vertices</source>
    <translation>Stützpunkten</translation>
  </message>
  <message>
    <source>none of its features lies near the farm.</source>
    <translation>keines der Objekte liegt in der Nähe des Parks.</translation>
  </message>
  <message>
    <source>it would lie where the farm does with x and y swapped.</source>
    <translation>mit vertauschtem x und y läge der Layer dort, wo der Park liegt.</translation>
  </message>
  <message>
    <source>Grid points</source>
    <translation>Netzanschlusspunkte</translation>
  </message>
  <message>
    <source>An export cable may be {limit:,.0f} km long.</source>
    <translation>Ein Exportkabel darf {limit:,.0f} km lang sein.</translation>
  </message>
  <message>
    <source>these stand within {distance:g} m of a turbine or substation: {names}.</source>
    <translation>diese liegen höchstens {distance:g} m von einer Anlage oder einem Umspannwerk: {names}.</translation>
  </message>
  <message>
    <source>The export cable needs the ground too. {cause}</source>
    <translation>Auch das Exportkabel braucht die Geländedaten. {cause}</translation>
  </message>
  <message>
    <source>{name} lies in an obstacle, and is reached by the shortest way.</source>
    <translation>{name} liegt in einem Hindernis und wird auf dem kürzesten Weg erreicht.</translation>
  </message>
  <message>
    <source>Elevation</source>
    <translation>Höhenmodell</translation>
  </message>
  <message>
    <source>Ground cost</source>
    <translation>Geländekosten</translation>
  </message>
  <message>
    <source>Outside it: {names}.</source>
    <translation>Außerhalb liegen: {names}.</translation>
  </message>
  <message>
    <source>holes of {area:,.2f} ha in all are filled from their rims.</source>
    <translation>Lücken von zusammen {area:,.2f} ha werden von ihren Rändern her gefüllt.</translation>
  </message>
  <message>
    <source>These stand on ground steeper than {limit:g} degrees, and are connected by the shortest way off it: {names}.</source>
    <translation>Diese stehen auf Gelände, das steiler als {limit:g} Grad ist, und werden auf dem kürzesten Weg hinaus angeschlossen: {names}.</translation>
  </message>
  <message>
    <source>--risers needs water, but its values are not negative at {names}. Say whether positive ones are depths or heights with --elevation-values.</source>
    <translation>--risers braucht Wasser, doch die Werte sind bei {names} nicht negativ. Geben Sie mit --elevation-values an, ob positive Werte Tiefen (depths) oder Höhen (heights) sind.</translation>
  </message>
  <message>
    <source>it has no data at {names}.</source>
    <translation>es hat keine Daten bei {names}.</translation>
  </message>
  <message>
    <source>these stand on land, and get no riser: {names}.</source>
    <translation>diese stehen an Land und erhalten keine Steigleitung: {names}.</translation>
  </message>
  <message>
    <source>These stand in one: {names}.</source>
    <translation>Diese stehen in einer Lücke: {names}.</translation>
  </message>
  <message>
    <source>{text!r} names no sectors. Give two different bearings from 0 to 360 for each, as in 200-280,350-20.</source>
    <translation>{text!r} nennt keine Sektoren. Geben Sie für jeden zwei verschiedene Richtungen von 0 bis 360 an, etwa 200-280,350-20.</translation>
  </message>
  <message>
    <source>A node may have at most {limit} sectors.</source>
    <translation>Ein Knoten darf höchstens {limit} Sektoren haben.</translation>
  </message>
  <message>
    <source>The sectors {text!r} leave no way for a cable.</source>
    <translation>Die Sektoren {text!r} lassen keinem Kabel einen Weg.</translation>
  </message>
  <message>
    <source>a column {name} in the cable table</source>
    <translation>eine Spalte {name} in der Kabeltabelle</translation>
  </message>
  <message>
    <source>--turbine-mw or --power-field</source>
    <translation>--turbine-mw oder --power-field</translation>
  </message>
  <message>
    <source>{option} needs {other}.</source>
    <translation>{option} braucht {other}.</translation>
  </message>
  <message>
    <source>it has no capacitance, so the voltage and the loss leave out the charging current.</source>
    <translation>sie hat keine Betriebskapazität, daher lassen Spannung und Verluste den Ladestrom außer Acht.</translation>
  </message>
  <message>
    <source>the cables are not rated for their charging current. That needs {names}.</source>
    <translation>die Kabel werden nicht für ihren Ladestrom bemessen. Dafür fehlt {names}.</translation>
  </message>
  <message>
    <source>it has no reactance, so the voltage rise is understated.</source>
    <translation>sie hat keine Reaktanz, daher wird die Spannungsanhebung unterschätzt.</translation>
  </message>
  <message>
    <source>it has no reactance, so the fault currents are overstated.</source>
    <translation>sie hat keine Reaktanz, daher werden die Kurzschlussströme überschätzt.</translation>
  </message>
  <message>
    <source>these nodes have moved: {names}.</source>
    <translation>diese Knoten wurden verschoben: {names}.</translation>
  </message>
  <message>
    <source>these nodes have gone: {names}.</source>
    <translation>diese Knoten gibt es nicht mehr: {names}.</translation>
  </message>
  <message>
    <source>its points are joined in their order, to one route.</source>
    <translation>die Punkte werden der Reihe nach zu einer Trasse verbunden.</translation>
  </message>
  <message>
    <source>its points, joined in their order, cross their own line. List them along the route, and tell several routes apart by a column route.</source>
    <translation>der Reihe nach verbunden, kreuzen die Punkte ihre eigene Linie. Führen Sie sie entlang der Trasse auf, und unterscheiden Sie mehrere Trassen durch eine Spalte route.</translation>
  </message>
  <message>
    <source>its points are joined in their order, to a route for each value of {column!r}. If they are all one route, delete that column.</source>
    <translation>die Punkte werden der Reihe nach verbunden, zu einer Trasse je Wert von {column!r}. Bilden alle eine einzige Trasse, löschen Sie diese Spalte.</translation>
  </message>
  <message>
    <source>Zones</source>
    <translation>Zonen</translation>
  </message>
  <message>
    <source>Barriers</source>
    <translation>Barrieren</translation>
  </message>
  <message>
    <source>it has no field {field}. Name another with {flag}-field, or give one price for all with {flag}-price.</source>
    <translation>das Feld {field} fehlt. Nennen Sie mit {flag}-field ein anderes, oder geben Sie mit {flag}-price einen Preis für alle an.</translation>
  </message>
  <message>
    <source>these features have no price from 0 to {limit:,.0f} in {field!r}: {features}. {flag}-field with {flag}-price fills the gaps.</source>
    <translation>diese Objekte haben in {field!r} keinen Preis von 0 bis {limit:,.0f}: {features}. {flag}-field mit {flag}-price füllt die Lücken.</translation>
  </message>
  <message>
    <source>the points of one route have different prices.</source>
    <translation>die Punkte einer Trasse haben verschiedene Preise.</translation>
  </message>
  <message>
    <source>{field!r} is a price by length, not for a crossing.</source>
    <translation>{field!r} ist ein Preis je Länge, nicht je Querung.</translation>
  </message>
  <message>
    <source>these features are no areas: {features}.</source>
    <translation>diese Objekte sind keine Flächen: {features}.</translation>
  </message>
  <message>
    <source>these features are no lines: {features}. Give an area as a zone or an obstacle.</source>
    <translation>diese Objekte sind keine Linien: {features}. Geben Sie eine Fläche als Zone oder als Hindernis an.</translation>
  </message>
  <message>
    <source>it does not lie where the farm does. Is its CRS right?</source>
    <translation>die Objekte liegen nicht beim Windpark. Stimmt das KBS?</translation>
  </message>
  <message>
    <source>{crs} is meant for another region, and distorts the farm.</source>
    <translation>{crs} ist für eine andere Region gedacht und verzerrt den Park.</translation>
  </message>
  <message>
    <source>The local CRS {name} must be in metres.</source>
    <translation>Das lokale KBS {name} muss in Metern sein.</translation>
  </message>
  <message>
    <source>{crs} does not reach the farm.</source>
    <translation>{crs} reicht nicht bis zum Park.</translation>
  </message>
  <message>
    <source>it would lie where the farm does with its x and y axes swapped.</source>
    <translation>mit vertauschter x- und y-Achse läge das Raster beim Park.</translation>
  </message>
  <message>
    <source>it lies beside the farm, and does not reach it. Is it the right tile?</source>
    <translation>das Raster liegt neben dem Park und reicht nicht bis zu ihm. Ist es die richtige Kachel?</translation>
  </message>
  <message>
    <source>To price losses, the cable table needs a column resistance_ohm_per_km, and the options --voltage-kv and --turbine-mw or --power-field are needed.</source>
    <translation>Um Verluste zu bewerten, braucht die Kabeltabelle eine Spalte resistance_ohm_per_km; außerdem sind --voltage-kv und --turbine-mw oder --power-field nötig.</translation>
  </message>
  <message>
    <source>power in {unit}</source>
    <translation>Leistung in {unit}</translation>
  </message>
  <message>
    <source>its capacities are in {unit}, so the turbines' power is needed: give --turbine-mw or --power-field.</source>
    <translation>die Kapazitäten sind in {unit} angegeben, daher wird die Leistung der Anlagen gebraucht: Geben Sie --turbine-mw oder --power-field an.</translation>
  </message>
  <message>
    <source>the turbines have mixed ratings, so its capacities must be in MW or A.</source>
    <translation>die Anlagen haben gemischte Nennleistungen, daher müssen die Kapazitäten in MW oder A angegeben sein.</translation>
  </message>
  <message>
    <source>row {row}: a turbine of {value:g} {unit} is not plausible. Is --power-unit right?</source>
    <translation>Zeile {row}: Eine Anlage mit {value:g} {unit} ist nicht plausibel. Stimmt --power-unit?</translation>
  </message>
  <message>
    <source>its capacities were read as numbers of turbines. Are they amperes?</source>
    <translation>die Kapazitäten wurden als Zahl der Anlagen gelesen. Sind es Ampere?</translation>
  </message>
  <message>
    <source>its capacities are currents, so --voltage-kv is needed.</source>
    <translation>die Kapazitäten sind Ströme, daher wird --voltage-kv gebraucht.</translation>
  </message>
  <message>
    <source>These barriers repeat the same line, so it is paid only once: {names}. For two cables on one line, give it the price of both.</source>
    <translation>Diese Barrieren wiederholen dieselbe Linie, die deshalb nur einmal bezahlt wird: {names}. Liegen zwei Kabel auf einer Linie, geben Sie ihr den Preis für beide.</translation>
  </message>
  <message>
    <source>These zones repeat another with the same price, and the two prices add up: {names}.</source>
    <translation>Diese Zonen wiederholen eine andere mit demselben Preis, und beide Preise werden addiert: {names}.</translation>
  </message>
  <message>
    <source>at most {limit} can be chosen from.</source>
    <translation>es kann aus höchstens {limit} gewählt werden.</translation>
  </message>
  <message>
    <source>each needs a price from 0 to {limit:,.0f} in {field!r}. --substation-price fills the gaps, and prices new ones.</source>
    <translation>jedes braucht in {field!r} einen Preis von 0 bis {limit:,.0f}. --substation-price füllt die Lücken und gilt für neue.</translation>
  </message>
  <message>
    <source>{field!r} is a price by length.</source>
    <translation>{field!r} ist ein Preis je Länge.</translation>
  </message>
  <message>
    <source>With mixed ratings, give the substation capacity in MW.</source>
    <translation>Geben Sie bei gemischten Nennleistungen die Kapazität der Umspannwerke in MW an.</translation>
  </message>
  <message>
    <source>{field!r} is in {unit}. Name it with {option} instead.</source>
    <translation>{field!r} ist in {unit}. Nennen Sie das Feld stattdessen mit {option}.</translation>
  </message>
  <message>
    <source>A substation capacity in MW needs --turbine-mw or --power-field.</source>
    <translation>Eine Kapazität der Umspannwerke in MW braucht --turbine-mw oder --power-field.</translation>
  </message>
  <message>
    <source>turbines</source>
    <translation>Anlagen</translation>
  </message>
  <message>
    <source>Links to keep</source>
    <translation>Feste Verbindungen</translation>
  </message>
  <message>
    <source>Start layout</source>
    <translation>Ausgangsnetz</translation>
  </message>
  <message>
    <source>The kept link {cable} is drawn straight, within the clearance of {names}. It is bent to keep clear.</source>
    <translation>Die feste Verbindung {cable} ist gerade gezeichnet und unterschreitet den Sicherheitsabstand zu {names}. Sie wird darum herumgeführt.</translation>
  </message>
  <message>
    <source>Forbidden links</source>
    <translation>Verbotene Verbindungen</translation>
  </message>
  <message>
    <source>these lines do not link two turbines or substations: {features}.</source>
    <translation>diese Linien verbinden keine zwei Anlagen oder Umspannwerke: {features}.</translation>
  </message>
  <message>
    <source>A change price needs a layout to improve: give --start.</source>
    <translation>Ein Änderungspreis braucht ein Netz, das verbessert werden soll: Geben Sie --start an.</translation>
  </message>
  <message>
    <source>lines end more than {tolerance:g} m from these nodes, and are moved onto them: {names}.</source>
    <translation>Linien enden mehr als {tolerance:g} m von diesen Knoten entfernt und werden auf sie verschoben: {names}.</translation>
  </message>
  <message>
    <source>lines bend near these nodes, and do not link them: {names}. To link one, put the vertex on it.</source>
    <translation>Linien knicken nahe diesen Knoten ab und verbinden sie nicht: {names}. Um einen zu verbinden, legen Sie den Stützpunkt darauf.</translation>
  </message>
  <message>
    <source>lines that meet at no node are joined, into {names}.</source>
    <translation>Linien, die sich an keinem Knoten treffen, werden zusammengefügt, zu {names}.</translation>
  </message>
  <message>
    <source>Roads</source>
    <translation>Wege</translation>
  </message>
  <message>
    <source>lines without the tag highway are no roads: {count}.</source>
    <translation>Linien ohne das Tag highway sind keine Wege: {count}.</translation>
  </message>
  <message>
    <source>A trench along a road is the dearer one, so trenches keep just off the roads' lines.</source>
    <translation>Ein Graben am Weg ist der teurere; die Gräben bleiben deshalb knapp neben den Linien der Wege.</translation>
  </message>
  <message>
    <source>These kept links run beside others or double back, and are moved into one trench: {names}.</source>
    <translation>Diese festen Verbindungen verlaufen neben anderen oder laufen zurück und werden in einen Graben verlegt: {names}.</translation>
  </message>
  <message>
    <source>these features are no lines, and are left out: {features}.</source>
    <translation>diese Objekte sind keine Linien und werden ausgelassen: {features}.</translation>
  </message>
  <message>
    <source>none of its lines has the tag highway.</source>
    <translation>keine der Linien hat das Tag highway.</translation>
  </message>
  <message>
    <source>it holds no lines. Give the roads' centre lines.</source>
    <translation>es enthält keine Linien. Geben Sie die Mittellinien der Wege an.</translation>
  </message>
  <message>
    <source>{header!r} is not used, although it looks as if it matters. {option} uses it.</source>
    <translation>{header!r} wird nicht verwendet, scheint aber wichtig zu sein. {option} verwendet die Spalte.</translation>
  </message>
  <message>
    <source>all turbines are connected, whatever their {header!r}: {values}. A filter picks some, as in FILE|subset=FIELD='VALUE'.</source>
    <translation>alle Anlagen werden angeschlossen, unabhängig von {header!r}: {values}. Ein Filter wählt einige aus, etwa DATEI|subset=FELD='WERT'.</translation>
  </message>
  <message>
    <source>it needs a column such as {usual}; or name one with {option}.</source>
    <translation>es fehlt eine Spalte wie {usual}; oder nennen Sie eine mit {option}.</translation>
  </message>
  <message>
    <source>its prices are in {own}, and those of the cable table in {other}. Convert all prices to one currency.</source>
    <translation>die Preise sind in {own} angegeben, die der Kabeltabelle in {other}. Rechnen Sie alle Preise in eine Währung um.</translation>
  </message>
  <message>
    <source>capacity in {unit}</source>
    <translation>Kapazität in {unit}</translation>
  </message>
  <message>
    <source>a price of {price:,.6g} for one metre is unusual. Is its unit right?</source>
    <translation>ein Preis von {price:,.6g} für einen Meter ist ungewöhnlich. Stimmt die Einheit?</translation>
  </message>
  <message>
    <source>row {row}: each cable type needs its own name, not {name!r}.</source>
    <translation>Zeile {row}: Jeder Kabeltyp braucht einen eigenen Namen, nicht {name!r}.</translation>
  </message>
  <message>
    <source>Cable table</source>
    <translation>Kabeltabelle</translation>
  </message>
  <message>
    <source>cable types</source>
    <translation>Kabeltypen</translation>
  </message>
  <message>
    <source>{header!r} may be in turbines, MW or A. Say which with --capacity-unit.</source>
    <translation>{header!r} kann in Anlagen, MW oder A angegeben sein. Legen Sie es mit --capacity-unit fest.</translation>
  </message>
  <message>
    <source>unit of the price</source>
    <translation>Einheit des Preises</translation>
  </message>
  <message>
    <source>price per {unit}</source>
    <translation>Preis pro {unit}</translation>
  </message>
  <message>
    <source>name</source>
    <translation>Name</translation>
  </message>
  <message>
    <source>voltage</source>
    <translation>Spannung</translation>
  </message>
  <message>
    <source>cross section</source>
    <translation>Querschnitt</translation>
  </message>
  <message>
    <source>{header!r} is not used, so the charging current is left out. If it is the operating capacitance, call it capacitance_uf_per_km.</source>
    <translation>{header!r} wird nicht verwendet, daher bleibt der Ladestrom außer Acht. Wenn es die Betriebskapazität ist, nennen Sie die Spalte capacitance_uf_per_km.</translation>
  </message>
  <message>
    <source>{header!r} is not used, although it looks as if it matters. An option such as {option} picks a column. A price must be whole in one column.</source>
    <translation>{header!r} wird nicht verwendet, scheint aber wichtig zu sein. Eine Option wie {option} wählt eine Spalte. Ein Preis muss vollständig in einer Spalte stehen.</translation>
  </message>
  <message>
    <source>for each of three phases</source>
    <translation>für jede der drei Phasen</translation>
  </message>
  <message>
    <source>{name!r} looks like a single core, and its price is taken for all three. If it is for one, add 'per phase' to the header; if not, 'per circuit'.</source>
    <translation>{name!r} sieht nach einem Einleiterkabel aus, und sein Preis gilt hier für alle drei Leiter. Gilt er für einen, ergänzen Sie die Überschrift um 'pro Phase', sonst um 'pro Stromkreis'.</translation>
  </message>
  <message>
    <source>not used</source>
    <translation>nicht verwendet</translation>
  </message>
  <message>
    <source>The short-circuit rating is left out.</source>
    <translation>Die Kurzschlussfestigkeit bleibt außer Acht.</translation>
  </message>
  <message>
    <source>{quantity} per {unit}</source>
    <translation>{quantity} pro {unit}</translation>
  </message>
  <message>
    <source>short-circuit rating in {unit}, for {seconds:g} s</source>
    <translation>Kurzschlussfestigkeit in {unit}, für {seconds:g} s</translation>
  </message>
  <message>
    <source>drum length</source>
    <translation>Trommellänge</translation>
  </message>
  <message>
    <source>The charging current is left out.</source>
    <translation>Der Ladestrom bleibt außer Acht.</translation>
  </message>
  <message>
    <source>Joints are not counted.</source>
    <translation>Muffen werden nicht gezählt.</translation>
  </message>
  <message>
    <source>Losses and voltages are not worked out.</source>
    <translation>Verluste und Spannungen werden nicht berechnet.</translation>
  </message>
  <message>
    <source>The reactance is left out.</source>
    <translation>Die Reaktanz bleibt außer Acht.</translation>
  </message>
  <message>
    <source>{header!r} may be per m or per km. Add the unit to it: ({unit}).</source>
    <translation>{header!r} kann pro m oder pro km gelten. Ergänzen Sie die Einheit: ({unit}).</translation>
  </message>
  <message>
    <source>{header!r} has no unit. Add it: ({unit}).</source>
    <translation>{header!r} hat keine Einheit. Ergänzen Sie sie: ({unit}).</translation>
  </message>
  <message>
    <source>resistance</source>
    <translation>Widerstand</translation>
  </message>
  <message>
    <source>a resistance of {value:.6g} ohm/km is unusual. Is its unit right?</source>
    <translation>ein Widerstand von {value:.6g} Ohm/km ist ungewöhnlich. Stimmt die Einheit?</translation>
  </message>
  <message>
    <source>{header!r} is for a cold cable, so it understates the losses and the voltage rise. Give the AC resistance at 90 °C, which is about 1.3 times that at 20 °C.</source>
    <translation>{header!r} gilt für ein kaltes Kabel und unterschätzt daher Verluste und Spannungsanhebung. Geben Sie den Wechselstromwiderstand bei 90 °C an; er ist etwa 1,3-mal so hoch wie bei 20 °C.</translation>
  </message>
  <message>
    <source>inductance</source>
    <translation>Induktivität</translation>
  </message>
  <message>
    <source>reactance</source>
    <translation>Reaktanz</translation>
  </message>
  <message>
    <source>{header!r} is for another frequency than the farm's {frequency:g} Hz. Is --frequency right?</source>
    <translation>{header!r} gilt für eine andere Frequenz als die {frequency:g} Hz des Parks. Stimmt --frequency?</translation>
  </message>
  <message>
    <source>capacitance</source>
    <translation>Betriebskapazität</translation>
  </message>
  <message>
    <source>a capacitance of {value:.6g} µF/km is unusual. Is its unit right?</source>
    <translation>eine Betriebskapazität von {value:.6g} µF/km ist ungewöhnlich. Stimmt die Einheit?</translation>
  </message>
  <message>
    <source>the time in {header!r} is not understood. Write it as (kA, 1 s).</source>
    <translation>die Zeit in {header!r} ist unverständlich. Schreiben Sie sie wie in (kA, 1 s).</translation>
  </message>
  <message>
    <source>a drum must hold at least {limit} m, not {value:g} m. Leave the cell empty for a cable that comes in any length.</source>
    <translation>eine Trommel muss mindestens {limit} m fassen, nicht {value:g} m. Lassen Sie die Zelle leer, wenn ein Kabel in jeder Länge lieferbar ist.</translation>
  </message>
  <message>
    <source>{header!r} names no time, so it is taken for 1 s.</source>
    <translation>{header!r} nennt keine Zeit und wird daher für 1 s genommen.</translation>
  </message>
  <message>
    <source>{header!r} may be per m or per km. Say which with --cost-unit.</source>
    <translation>{header!r} kann pro m oder pro km gelten. Legen Sie es mit --cost-unit fest.</translation>
  </message>
  <message>
    <source>{header!r} may be the price of one core or of all three. Add 'per phase' or 'per circuit' to it.</source>
    <translation>{header!r} kann der Preis eines Leiters oder aller drei sein. Ergänzen Sie 'pro Phase' oder 'pro Stromkreis'.</translation>
  </message>
  <message>
    <source>the remark {title!r} says more of the prices than the header {header!r}. Write the whole unit in the header, as in (kEUR/km per phase), or delete the remark.</source>
    <translation>die Anmerkung {title!r} sagt mehr über die Preise als die Überschrift {header!r}. Schreiben Sie die ganze Einheit in die Überschrift, etwa (kEUR/km pro Phase), oder löschen Sie die Anmerkung.</translation>
  </message>
  <message>
    <source>the unit in {header!r} is not understood. Write it as (EUR/km) is.</source>
    <translation>die Einheit in {header!r} ist unverständlich. Schreiben Sie sie nach dem Muster (EUR/km).</translation>
  </message>
  <message>
    <source>{header!r} names a voltage for some rows, but none for: {names}.</source>
    <translation>{header!r} nennt für manche Zeilen eine Spannung, aber keine für: {names}.</translation>
  </message>
  <message>
    <source>it has no cable for {voltage:g} kV, only for {classes} kV.</source>
    <translation>es gibt kein Kabel für {voltage:g} kV, nur für {classes} kV.</translation>
  </message>
  <message>
    <source>it has no cable for {voltage:g} kV, so those for {rated:g} kV are laid.</source>
    <translation>es gibt kein Kabel für {voltage:g} kV, daher werden die für {rated:g} kV verlegt.</translation>
  </message>
  <message>
    <source>left out, as they are not for {voltage:g} kV: {names}.</source>
    <translation>ausgelassen, da sie nicht für {voltage:g} kV sind: {names}.</translation>
  </message>
  <message>
    <source>its rows are for several voltages ({classes} kV). Give the farm's with --voltage-kv.</source>
    <translation>die Zeilen gelten für mehrere Spannungen ({classes} kV). Nennen Sie die des Parks mit --voltage-kv.</translation>
  </message>
  <message>
    <source>columns</source>
    <translation>Spalten</translation>
  </message>
  <message>
    <source>row {row} has {cells} cells, and the header {columns}. Does a number hold the separator, as with decimal commas in a comma-separated file?</source>
    <translation>Zeile {row} hat {cells} Zellen, die Kopfzeile {columns}. Enthält eine Zahl das Trennzeichen, etwa ein Dezimalkomma in einer kommagetrennten Datei?</translation>
  </message>
  <message>
    <source>rows</source>
    <translation>Zeilen</translation>
  </message>
  <message>
    <source>cells</source>
    <translation>Zellen</translation>
  </message>
  <message>
    <source>row {row} is a total. Delete it.</source>
    <translation>Zeile {row} ist eine Summe. Löschen Sie sie.</translation>
  </message>
  <message>
    <source>its column names are numbers, so its first row was taken for a header. Give the file itself, or load it without a header.</source>
    <translation>die Spaltennamen sind Zahlen, die erste Zeile wurde also als Überschrift gelesen. Geben Sie die Datei selbst an oder laden Sie sie ohne Kopfzeile.</translation>
  </message>
  <message>
    <source>this format is not read. Give a table as CSV, XLSX or ODS, or a layer such as GeoPackage, shapefile, KML or DXF. from-windio converts a windIO plant.</source>
    <translation>dieses Format wird nicht gelesen. Geben Sie eine Tabelle als CSV, XLSX oder ODS an oder einen Layer, etwa als GeoPackage, Shapefile, KML oder DXF. from-windio wandelt einen windIO-Park um.</translation>
  </message>
  <message>
    <source>bytes</source>
    <translation>Bytes</translation>
  </message>
  <message>
    <source>read as Windows-1252 (Western). If names look wrong, give --encoding.</source>
    <translation>als Windows-1252 (westlich) gelesen. Wenn Namen falsch aussehen, geben Sie --encoding an.</translation>
  </message>
  <message>
    <source>its last column has no header. Has a decimal comma split a number?</source>
    <translation>die letzte Spalte hat keine Überschrift. Hat ein Dezimalkomma eine Zahl geteilt?</translation>
  </message>
  <message>
    <source>give a path or a data frame, not {kind}.</source>
    <translation>geben Sie einen Pfad oder einen DataFrame an, nicht {kind}.</translation>
  </message>
  <message>
    <source>taken for a remark: {text!r}.</source>
    <translation>als Anmerkung gelesen: {text!r}.</translation>
  </message>
  <message>
    <source>bytes, unpacked</source>
    <translation>Bytes, entpackt</translation>
  </message>
  <message>
    <source>it has no sheet {name!r} with content.</source>
    <translation>es gibt kein Blatt {name!r} mit Inhalt.</translation>
  </message>
  <message>
    <source>the file cannot be read. {reason}</source>
    <translation>die Datei kann nicht gelesen werden. {reason}</translation>
  </message>
  <message>
    <source>the filter {subset} is not understood. Put text in single quotes. The columns are: {columns}.</source>
    <translation>der Filter {subset} ist unverständlich. Setzen Sie Text in einfache Anführungszeichen. Die Spalten sind: {columns}.</translation>
  </message>
  <message>
    <source>it is not text in the encoding {name}. Name the right one with --encoding.</source>
    <translation>das ist kein Text in der Kodierung {name}. Nennen Sie die richtige mit --encoding.</translation>
  </message>
  <message>
    <source>it is not a text file.</source>
    <translation>das ist keine Textdatei.</translation>
  </message>
  <message>
    <source>row {row} has {cells} cells, and those above it {columns}. Separate the columns with tabs or semicolons.</source>
    <translation>Zeile {row} hat {cells} Zellen, die Zeilen darüber haben {columns}. Trennen Sie die Spalten mit Tabulatoren oder Semikolons.</translation>
  </message>
  <message>
    <source>row {row}: a quotation mark is not closed.</source>
    <translation>Zeile {row}: Ein Anführungszeichen wird nicht geschlossen.</translation>
  </message>
  <message>
    <source>row {row}: {reason}</source>
    <translation>Zeile {row}: {reason}</translation>
  </message>
  <message>
    <source>pick one of its layers with {name}|layername=NAME: {layers}.</source>
    <translation>wählen Sie einen der Layer mit {name}|layername=NAME: {layers}.</translation>
  </message>
  <message>
    <source>It is damaged, or in a format that is not known.</source>
    <translation>Sie ist beschädigt oder hat ein unbekanntes Format.</translation>
  </message>
  <message>
    <source>features</source>
    <translation>Objekten</translation>
  </message>
  <message>
    <source>folders</source>
    <translation>Ordner</translation>
  </message>
  <message>
    <source>some of its features are malformed: each needs "type": "Feature".</source>
    <translation>einige Objekte sind fehlerhaft: Jedes braucht "type": "Feature".</translation>
  </message>
  <message>
    <source>the O in {header!r} may be east or west. Write E or W.</source>
    <translation>das O in {header!r} kann Ost oder West (ouest) bedeuten. Schreiben Sie E oder W.</translation>
  </message>
  <message>
    <source>{header!r} speaks of minutes, but holds plain numbers. Write their form in the header: (DD.MMSS), (DDMM.mm) or (degrees).</source>
    <translation>{header!r} spricht von Minuten, enthält aber einfache Zahlen. Schreiben Sie deren Form in die Überschrift: (DD.MMSS), (DDMM.mm) oder (Grad).</translation>
  </message>
  <message>
    <source>its points, joined in their order, are no simple outline. List three or more corners one after another, and tell several areas apart by a column area.</source>
    <translation>die Punkte ergeben, der Reihe nach verbunden, keinen einfachen Umriss. Führen Sie drei oder mehr Ecken nacheinander auf und unterscheiden Sie mehrere Flächen durch eine Spalte Gebiet.</translation>
  </message>
  <message>
    <source>both {first!r} and {second!r} could be meant. Pick one with {option}.</source>
    <translation>sowohl {first!r} als auch {second!r} können gemeint sein. Wählen Sie mit {option}.</translation>
  </message>
  <message>
    <source>it has no geometry, and no columns such as x and y, or lon and lat; name them with --x-column and --y-column.</source>
    <translation>es gibt keine Geometrie und keine Spalten wie x und y oder lon und lat; nennen Sie sie mit --x-column und --y-column.</translation>
  </message>
  <message>
    <source>say which column is the longitude with --x-column and --y-column.</source>
    <translation>geben Sie mit --x-column und --y-column an, welche Spalte die geografische Länge ist.</translation>
  </message>
  <message>
    <source>{x!r} and {y!r} are not all in one unit.</source>
    <translation>{x!r} und {y!r} haben nicht durchgehend dieselbe Einheit.</translation>
  </message>
  <message>
    <source>row {row}: {value!r} in {column} does not say which number is the latitude. Split it into the columns lon and lat.</source>
    <translation>Zeile {row}: {value!r} in {column} sagt nicht, welche Zahl die geografische Breite ist. Teilen Sie den Wert auf die Spalten lon und lat auf.</translation>
  </message>
  <message>
    <source>row {row}: {column} must be an angle such as 8.2833 or 8°17.0'E, not {value!r}.</source>
    <translation>Zeile {row}: {column} muss ein Winkel wie 8,2833 oder 8°17,0'E sein, nicht {value!r}.</translation>
  </message>
  <message>
    <source>it names no CRS. Give one with --crs, such as EPSG:25832; for plain metres, --crs local.</source>
    <translation>es ist kein KBS angegeben. Nennen Sie eines mit --crs, etwa EPSG:25832; für einfache Meter --crs local.</translation>
  </message>
  <message>
    <source>Cannot convert from {source} to {target}.</source>
    <translation>Umrechnung von {source} nach {target} nicht möglich.</translation>
  </message>
  <message>
    <source>{crs!r} is not a known CRS. Give a code such as EPSG:25832.</source>
    <translation>{crs!r} ist kein bekanntes KBS. Geben Sie einen Code wie EPSG:25832 an.</translation>
  </message>
  <message>
    <source>{crs} is no CRS of a map. Give one such as EPSG:25832.</source>
    <translation>{crs} ist kein KBS einer Karte. Nennen Sie eines wie EPSG:25832.</translation>
  </message>
  <message>
    <source>no transformation from {source} to {target} is known, so their datums are taken to be the same. Positions may be 100 m off or more. Give all layers in one CRS.</source>
    <translation>von {source} nach {target} ist keine Transformation bekannt, daher gelten beide Bezugssysteme als gleich. Positionen können um 100 m oder mehr abweichen. Geben Sie alle Layer im selben KBS an.</translation>
  </message>
  <message>
    <source>the only transformations from {source} to {target} are meant for other regions. Positions may be some tens of metres off.</source>
    <translation>die einzigen Transformationen von {source} nach {target} sind für andere Regionen gedacht. Positionen können um einige zehn Meter abweichen.</translation>
  </message>
  <message>
    <source>position in {crs}</source>
    <translation>Position in {crs}</translation>
  </message>
  <message>
    <source>its coordinates are in {unit}, and were converted to the unit of {crs}.</source>
    <translation>die Koordinaten sind in {unit} und wurden in die Einheit von {crs} umgerechnet.</translation>
  </message>
  <message>
    <source>it names the datum {datum}, which contradicts the CRS {crs}. Give a CRS on that datum with --crs, or its EPSG code in a column epsg.</source>
    <translation>das genannte Bezugssystem {datum} widerspricht dem KBS {crs}. Nennen Sie mit --crs ein KBS in diesem Bezugssystem oder dessen EPSG-Code in einer Spalte epsg.</translation>
  </message>
  <message>
    <source>a UTM zone names no datum, so WGS 84 is taken. --crs names another.</source>
    <translation>eine UTM-Zone nennt kein Bezugssystem, daher gilt WGS 84. --crs nennt ein anderes.</translation>
  </message>
  <message>
    <source>its coordinates are in {unit}, but the CRS {crs} is in degrees.</source>
    <translation>die Koordinaten sind in {unit}, das KBS {crs} aber in Grad.</translation>
  </message>
  <message>
    <source>it has no features.</source>
    <translation>es gibt keine Objekte.</translation>
  </message>
  <message>
    <source>If they are US survey feet, write ftUS in the header.</source>
    <translation>Sind es US-Vermessungsfuß, schreiben Sie ftUS in die Überschrift.</translation>
  </message>
  <message>
    <source>the eastings begin with their UTM zone.</source>
    <translation>die Ostwerte beginnen mit ihrer UTM-Zone.</translation>
  </message>
  <message>
    <source>its rows are on several datums in {column!r}. Give each its EPSG code instead.</source>
    <translation>die Zeilen nennen in {column!r} mehrere Bezugssysteme. Geben Sie stattdessen jeder ihren EPSG-Code.</translation>
  </message>
  <message>
    <source>its rows are in UTM zone {zone}, which contradicts the CRS {crs}. Give that zone's CRS with --crs, such as {codes}.</source>
    <translation>die Zeilen liegen in der UTM-Zone {zone}; das widerspricht dem KBS {crs}. Nennen Sie mit --crs das KBS dieser Zone, etwa {codes}.</translation>
  </message>
  <message>
    <source>its rows are in UTM zone {zone}, but the hemisphere and the datum are not certain. Give the CRS with --crs, such as {codes}.</source>
    <translation>die Zeilen liegen in der UTM-Zone {zone}, aber Halbkugel und Bezugssystem sind nicht sicher. Nennen Sie das KBS mit --crs, etwa {codes}.</translation>
  </message>
  <message>
    <source>Is the CRS right, and are x and y in the right order?</source>
    <translation>Stimmt das KBS, und stehen x und y in der richtigen Reihenfolge?</translation>
  </message>
  <message>
    <source>its coordinates are too small for {crs}, and are taken as plain metres, as with --crs local.</source>
    <translation>die Koordinaten sind zu klein für {crs} und gelten als einfache Meter, wie mit --crs local.</translation>
  </message>
  <message>
    <source>They would fit with x and y swapped.</source>
    <translation>Mit vertauschtem x und y würden sie passen.</translation>
  </message>
  <message>
    <source>its coordinates look like degrees, but its CRS {crs} is not in degrees: {features}. Assign the right CRS, such as EPSG:4326.</source>
    <translation>die Koordinaten sehen nach Grad aus, aber das KBS {crs} ist nicht in Grad: {features}. Weisen Sie das richtige KBS zu, etwa EPSG:4326.</translation>
  </message>
  <message>
    <source>these features lie outside what {crs} can describe: {features}.</source>
    <translation>diese Objekte liegen außerhalb dessen, was {crs} beschreiben kann: {features}.</translation>
  </message>
  <message>
    <source>They would fit if their unit were {unit}. If it is, {remedy}, or give a CRS in that unit; if not, the CRS is wrong.</source>
    <translation>Mit der Einheit {unit} würden sie passen. Trifft sie zu, {remedy} oder nennen Sie ein KBS in dieser Einheit; sonst ist das KBS falsch.</translation>
  </message>
  <message>
    <source>these features lie far outside the area of {crs}: {features}.</source>
    <translation>diese Objekte liegen weit außerhalb des Gebiets von {crs}: {features}.</translation>
  </message>
  <message>
    <source>Swap the two columns, or give --x-column {y!r} --y-column {x!r}.</source>
    <translation>Tauschen Sie die beiden Spalten oder geben Sie --x-column {y!r} --y-column {x!r} an.</translation>
  </message>
  <message>
    <source>write ({unit}) in the headers</source>
    <translation>schreiben Sie ({unit}) in die Überschriften</translation>
  </message>
  <message>
    <source>scale them to the unit of the CRS</source>
    <translation>rechnen Sie sie in die Einheit des KBS um</translation>
  </message>
  <message>
    <source>these features are a {kind}, not a single point: {features}. An outline stands for a point only if it is closed and small.</source>
    <translation>diese Objekte sind vom Typ {kind} und kein einzelner Punkt: {features}. Ein Umriss steht nur dann für einen Punkt, wenn er geschlossen und klein ist.</translation>
  </message>
  <message>
    <source>Turbines and substations</source>
    <translation>Anlagen und Umspannwerke</translation>
  </message>
  <message>
    <source>it has no column {name!r}, so {headers} were read.</source>
    <translation>es gibt keine Spalte {name!r}, daher wurden {headers} gelesen.</translation>
  </message>
  <message>
    <source>the centre of each outline is taken; outlines: {count}.</source>
    <translation>von jedem Umriss gilt die Mitte; Umrisse: {count}.</translation>
  </message>
  <message>
    <source>outlines within others are left out: {count}.</source>
    <translation>Umrisse innerhalb anderer werden ausgelassen: {count}.</translation>
  </message>
  <message>
    <source>turbines: {turbines}; substations: {substations}.</source>
    <translation>Anlagen: {turbines}; Umspannwerke: {substations}.</translation>
  </message>
  <message>
    <source>these features have an empty or duplicate id in {field!r}: {features}. Mend them, or pick another field with --id-field.</source>
    <translation>diese Objekte haben in {field!r} eine leere oder doppelte Kennung: {features}. Korrigieren Sie sie oder wählen Sie mit --id-field ein anderes Feld.</translation>
  </message>
  <message>
    <source>There are more substations than turbines. Are their layers swapped?</source>
    <translation>Es gibt mehr Umspannwerke als Anlagen. Sind ihre Layer vertauscht?</translation>
  </message>
  <message>
    <source>substations</source>
    <translation>Umspannwerken</translation>
  </message>
  <message>
    <source>The turbines, such as {name}, stand {spacing:,.1f} m from their nearest neighbours, and no wind farm's do. Are the coordinates in another unit than that of their CRS?</source>
    <translation>Die Anlagen, etwa {name}, stehen {spacing:,.1f} m von ihren nächsten Nachbarn entfernt; das gibt es in keinem Windpark. Haben die Koordinaten eine andere Einheit als ihr KBS?</translation>
  </message>
  <message>
    <source>These turbines stand within {limit} m of a substation: {names}. If one is the substation itself, delete its row.</source>
    <translation>Diese Anlagen stehen weniger als {limit} m von einem Umspannwerk entfernt: {names}. Ist eine davon das Umspannwerk selbst, löschen Sie ihre Zeile.</translation>
  </message>
  <message>
    <source>These nodes lie more than {limit} km from every turbine: {names}.</source>
    <translation>Diese Knoten liegen mehr als {limit} km von jeder Anlage entfernt: {names}.</translation>
  </message>
  <message>
    <source>These turbines lie apart from all other nodes, {distance:,.0f} km from the nearest substation: {names}.</source>
    <translation>Diese Anlagen liegen abseits aller anderen Knoten, {distance:,.0f} km vom nächsten Umspannwerk: {names}.</translation>
  </message>
  <message>
    <source>Two nodes stand at one position: {names}.</source>
    <translation>Zwei Knoten stehen an derselben Position: {names}.</translation>
  </message>
  <message>
    <source>Is a coordinate mistyped, or a CRS or a unit wrong?</source>
    <translation>Ist eine Koordinate vertippt oder ein KBS oder eine Einheit falsch?</translation>
  </message>
  <message>
    <source>values such as {value:g} are taken for no data.</source>
    <translation>Werte wie {value:g} gelten als fehlende Daten.</translation>
  </message>
  <message>
    <source>its values leap from {one:g} to {other:g} between two cells. If one of these stands for no data, declare it as the raster's no-data value.</source>
    <translation>die Werte springen zwischen zwei Zellen von {one:g} auf {other:g}. Steht einer davon für fehlende Daten, so legen Sie ihn als Leerwert des Rasters fest.</translation>
  </message>
  <message>
    <source>it is not clear whether its values are in metres or in feet. Say which with --elevation-unit.</source>
    <translation>es ist unklar, ob die Werte in Metern oder in Fuß sind. Geben Sie es mit --elevation-unit an.</translation>
  </message>
  <message>
    <source>it says that its values are in {own}. They are read in {given}, as asked.</source>
    <translation>laut Datei sind die Werte in {own}. Sie werden wie verlangt in {given} gelesen.</translation>
  </message>
  <message>
    <source>it has several columns of values: {columns}. Delete all but one, or add a header that calls one of them z, and the position x and y.</source>
    <translation>die Datei hat mehrere Spalten mit Werten: {columns}. Löschen Sie alle bis auf eine, oder ergänzen Sie eine Kopfzeile, die eine davon z nennt und die Position x und y.</translation>
  </message>
  <message>
    <source>its points are on no even grid. QGIS's TIN interpolation makes one.</source>
    <translation>die Punkte liegen auf keinem gleichmäßigen Gitter. Die TIN-Interpolation von QGIS erzeugt eines.</translation>
  </message>
  <message>
    <source>it lists a place twice, with different values.</source>
    <translation>ein Ort ist zweimal aufgeführt, mit verschiedenen Werten.</translation>
  </message>
  <message>
    <source>one of its lines has no position.</source>
    <translation>eine der Zeilen hat keine Position.</translation>
  </message>
  <message>
    <source>its unit {unit!r} is no price by length.</source>
    <translation>die Einheit {unit!r} ist kein Preis je Länge.</translation>
  </message>
  <message>
    <source>prices must be from 0 to {limit:,.0f}, not {value:g}. If that stands for no way, declare it as the raster's no-data value.</source>
    <translation>Preise müssen von 0 bis {limit:,.0f} reichen, nicht {value:g}. Steht das für „gesperrt“, so legen Sie es als Leerwert des Rasters fest.</translation>
  </message>
  <message>
    <source>give the path of a raster file, not {kind}.</source>
    <translation>geben Sie den Pfad einer Rasterdatei an, nicht {kind}.</translation>
  </message>
  <message>
    <source>Rasters need the package rasterio. In QGIS, run 'Set up the solver' (windcable:setup) again. {reason}</source>
    <translation>Raster brauchen das Paket rasterio. Führen Sie in QGIS „Löser einrichten“ (windcable:setup) noch einmal aus. {reason}</translation>
  </message>
  <message>
    <source>it holds no raster that is read from a zip. Unpack it.</source>
    <translation>die Datei enthält kein Raster, das aus einem ZIP-Archiv gelesen wird. Entpacken Sie sie.</translation>
  </message>
  <message>
    <source>it has {count} bands; the first is read.</source>
    <translation>es hat {count} Kanäle; der erste wird gelesen.</translation>
  </message>
  <message>
    <source>it names no CRS, and is read in degrees of WGS 84.</source>
    <translation>das Raster nennt kein KBS und wird in Grad nach WGS 84 gelesen.</translation>
  </message>
  <message>
    <source>Give its cells as a list, which this Python writes:</source>
    <translation>Geben Sie die Zellen als Liste an, die dieser Python-Code schreibt:</translation>
  </message>
  <message>
    <source>it is no raster. If it holds contour lines, as a WAsP map does, make a raster of them, as with TIN interpolation in QGIS.</source>
    <translation>die Datei ist kein Raster. Enthält sie Höhenlinien, wie eine WAsP-Karte, erzeugen Sie daraus ein Raster, etwa mit der TIN-Interpolation von QGIS.</translation>
  </message>
  <message>
    <source>it holds several rasters. Name one: {names}.</source>
    <translation>die Datei enthält mehrere Raster. Nennen Sie eines: {names}.</translation>
  </message>
  <message>
    <source>the spacing of its axes is uneven, so its points have to be interpolated.</source>
    <translation>die Abstände auf den Achsen sind ungleich, deshalb müssen die Punkte interpoliert werden.</translation>
  </message>
  <message>
    <source>it is transposed: its dimensions are in the order x, y.</source>
    <translation>das Raster ist transponiert: Seine Dimensionen stehen in der Reihenfolge x, y.</translation>
  </message>
  <message>
    <source>it is a MoorPy grid.</source>
    <translation>die Datei ist ein Gitter von MoorPy.</translation>
  </message>
  <message>
    <source>it is a web service. Save the part that you need as a GeoTIFF.</source>
    <translation>es ist ein Webdienst. Speichern Sie den nötigen Ausschnitt als GeoTIFF.</translation>
  </message>
  <message>
    <source>it is a picture in colours. Give the raster with the values.</source>
    <translation>es ist ein Farbbild. Geben Sie das Raster mit den Werten an.</translation>
  </message>
  <message>
    <source>it does not say where it lies. Georeference it first.</source>
    <translation>es hat keine Lageangabe. Georeferenzieren Sie es zuerst.</translation>
  </message>
  <message>
    <source>no attribute says which variables are its x and y axes.</source>
    <translation>kein Attribut sagt, welche Variablen die x- und die y-Achse sind.</translation>
  </message>
  <message>
    <source>the farm lies on {count:,} of its cells; the limit is {limit:,}. Resample it.</source>
    <translation>der Park liegt auf {count:,} Zellen; die Grenze ist {limit:,}. Vergröbern Sie das Raster.</translation>
  </message>
  <message>
    <source>the farm lies on more than {limit:,} of its cells, so each {factor} by {factor} are averaged. Such a block is closed if any of its cells is.</source>
    <translation>der Park liegt auf mehr als {limit:,} Zellen, daher werden je {factor} mal {factor} gemittelt. Ein solcher Block ist gesperrt, wenn es eine seiner Zellen ist.</translation>
  </message>
  <message>
    <source>Reading the ground</source>
    <translation>Gelände wird gelesen</translation>
  </message>
  <message>
    <source>it holds only texts, so each is taken where it is inserted.</source>
    <translation>es gibt nur Texte, daher gilt jeder an seinem Einfügepunkt.</translation>
  </message>
  <message>
    <source>these are read together: {names}. FILE|layername=NAME picks one.</source>
    <translation>diese werden zusammen gelesen: {names}. DATEI|layername=NAME wählt einen aus.</translation>
  </message>
  <message>
    <source>its names do not tell which of these are meant: {names}. Pick them with a filter, as in {example}.</source>
    <translation>die Namen sagen nicht, welche hiervon gemeint sind: {names}. Wählen Sie sie mit einem Filter aus, etwa {example}.</translation>
  </message>
  <message>
    <source>the layer {layer!r} has points or blocks, and outlines apart from those, as at {x:.0f}, {y:.0f}. Draw all alike, or move the outlines to another layer.</source>
    <translation>der Layer {layer!r} hat Punkte oder Blöcke und abseits davon Umrisse, etwa bei {x:.0f}, {y:.0f}. Zeichnen Sie alle gleich oder verschieben Sie die Umrisse auf einen anderen Layer.</translation>
  </message>
  <message>
    <source>left out, as they are something else: {names}.</source>
    <translation>ausgelassen, da sie etwas anderes sind: {names}.</translation>
  </message>
  <message>
    <source>in the column {column!r}, some rows are turbines and others are: {values}. Delete those, or list the values that count in a filter. This one keeps them all: {example}</source>
    <translation>in der Spalte {column!r} sind manche Zeilen Anlagen, andere aber: {values}. Löschen Sie diese oder nennen Sie die gültigen Werte in einem Filter. Dieser behält alle: {example}</translation>
  </message>
  <message>
    <source>it is given for the turbines and for the substations, but nothing in it tells them apart. Add a column type with the words turbine and substation, or a filter to each input, as in FILE|subset=name LIKE 'T%'.</source>
    <translation>die Eingabe dient für Anlagen und Umspannwerke, aber nichts darin unterscheidet sie. Ergänzen Sie eine Spalte Typ mit den Wörtern WEA und Umspannwerk oder je Eingabe einen Filter, etwa DATEI|subset=name LIKE 'T%'.</translation>
  </message>
  <message>
    <source>by their type or layer, all its rows are something else.</source>
    <translation>nach Typ oder Layer sind alle Zeilen etwas anderes.</translation>
  </message>
  <message>
    <source>Text needs straight quotation marks, and a number a decimal point.</source>
    <translation>Text braucht gerade Anführungszeichen, und eine Zahl einen Dezimalpunkt.</translation>
  </message>
  <message>
    <source>Write a path with / instead of \, or put it between single quotation marks.</source>
    <translation>Schreiben Sie einen Pfad mit / statt \, oder setzen Sie ihn in einfache Anführungszeichen.</translation>
  </message>
  <message>
    <source>{name!r} is given twice.</source>
    <translation>{name!r} ist zweimal angegeben.</translation>
  </message>
  <message>
    <source>It has a non-breaking space. Type the line again.</source>
    <translation>Sie enthält ein geschütztes Leerzeichen. Tippen Sie die Zeile neu.</translation>
  </message>
  <message>
    <source>its format has the version {version!r}, and this windcable reads {known}. Was it saved by a newer one?</source>
    <translation>das Format hat die Version {version!r}, dieses windcable liest {known}. Hat ein neueres die Datei gespeichert?</translation>
  </message>
  <message>
    <source>Settings</source>
    <translation>Einstellungen</translation>
  </message>
  <message>
    <source>it is not TOML. {reason}: {line}</source>
    <translation>dies ist kein TOML. {reason}: {line}</translation>
  </message>
  <message>
    <source>it has no sections. Delete the line [{name}].</source>
    <translation>die Datei kennt keine Abschnitte. Löschen Sie die Zeile [{name}].</translation>
  </message>
  <message>
    <source>{name} must be a text, not {value!r}.</source>
    <translation>{name} muss ein Text sein, nicht {value!r}.</translation>
  </message>
  <message>
    <source>{option} {value} contradicts the header {header!r}. Leave the option out, or mend the header.</source>
    <translation>{option} {value} widerspricht der Überschrift {header!r}. Lassen Sie die Option weg oder berichtigen Sie die Überschrift.</translation>
  </message>
  <message>
    <source>row {row}: {column} must be a positive number, not {value!r}.</source>
    <translation>Zeile {row}: {column} muss eine positive Zahl sein, nicht {value!r}.</translation>
  </message>
  <message>
    <source>row {row}: the unit {unit!r} contradicts that of the column {column!r}.</source>
    <translation>Zeile {row}: Die Einheit {unit!r} widerspricht der Einheit der Spalte {column!r}.</translation>
  </message>
  <message>
    <source>row {row}: {unit!r} is a second currency in {column!r}. Convert all prices to one.</source>
    <translation>Zeile {row}: {unit!r} ist eine zweite Währung in {column!r}. Rechnen Sie alle Preise in eine um.</translation>
  </message>
  <message>
    <source>row {row}: {column} must be a number, not {value!r}.</source>
    <translation>Zeile {row}: {column} muss eine Zahl sein, nicht {value!r}.</translation>
  </message>
  <message>
    <source>it is beyond the limit of {limit:,} {unit}.</source>
    <translation>die Grenze von {limit:,} {unit} ist überschritten.</translation>
  </message>
  <message>
    <source>row {row}: {value!r} in {column} may be {first:.12g} or {second:.12g}. Say which with --decimal point or --decimal comma.</source>
    <translation>Zeile {row}: {value!r} in {column} kann {first:.12g} oder {second:.12g} sein. Legen Sie es mit --decimal point oder --decimal comma fest.</translation>
  </message>
  <message>
    <source>It has no header, so its columns are: {columns}.</source>
    <translation>Es gibt keine Kopfzeile, die Spalten sind daher: {columns}.</translation>
  </message>
  <message>
    <source>there must be exactly one column {name!r}.</source>
    <translation>es muss genau eine Spalte {name!r} geben.</translation>
  </message>
  <message>
    <source>The columns are: {columns}.</source>
    <translation>Die Spalten sind: {columns}.</translation>
  </message>
  <message>
    <source>nested includes</source>
    <translation>verschachtelten Einbindungen</translation>
  </message>
  <message>
    <source>values</source>
    <translation>Werten</translation>
  </message>
  <message>
    <source>{key!r} is missing.</source>
    <translation>{key!r} fehlt.</translation>
  </message>
  <message>
    <source>it must be a plain list, as long as those beside it.</source>
    <translation>das muss eine einfache Liste sein, so lang wie die daneben.</translation>
  </message>
  <message>
    <source>it must hold numbers.</source>
    <translation>das müssen Zahlen sein.</translation>
  </message>
  <message>
    <source>there is no YAML file {path}.</source>
    <translation>die YAML-Datei {path} gibt es nicht.</translation>
  </message>
  <message>
    <source>levels of nesting</source>
    <translation>Verschachtelungsebenen</translation>
  </message>
  <message>
    <source>its capacities are in {unit}. Leave --capacity-unit out.</source>
    <translation>die Kapazitäten sind in {unit}. Lassen Sie --capacity-unit weg.</translation>
  </message>
  <message>
    <source>pick one with {option}: {names}.</source>
    <translation>wählen Sie mit {option}: {names}.</translation>
  </message>
  <message>
    <source>The plant has no cable prices. Fill in cost_per_m, or use another table.</source>
    <translation>Die Datei nennt keine Kabelpreise. Füllen Sie cost_per_m aus oder verwenden Sie eine andere Tabelle.</translation>
  </message>
  <message>
    <source>The plant names no CRS, so its coordinates are plain metres.</source>
    <translation>Der Park nennt kein KBS, seine Koordinaten sind daher einfache Meter.</translation>
  </message>
  <message>
    <source>an edge must name two nodes and a cable type that exist.</source>
    <translation>eine Kante muss zwei vorhandene Knoten und einen vorhandenen Kabeltyp nennen.</translation>
  </message>
  <message>
    <source>a polygon needs three corners.</source>
    <translation>ein Polygon braucht drei Ecken.</translation>
  </message>
  <message>
    <source>{count:,} bytes</source>
    <translation>{count:,} Bytes</translation>
  </message>
  <message>
    <source>{count} features</source>
    <translation>{count} Objekte</translation>
  </message>
  <message>
    <source>{path} has changed while the inputs were read, so the result may be of either version. Run again.</source>
    <translation>{path} hat sich geändert, während die Eingaben gelesen wurden. Das Ergebnis kann daher zu jeder der beiden Fassungen gehören. Starten Sie erneut.</translation>
  </message>
  <message>
    <source>Total cost {total_cost:,.0f}; {total_length_m:,.0f} m of cable; turbines: {turbines}; feeders: {feeders}; solved in {solve_seconds:.2f} s.</source>
    <translation>Gesamtkosten {total_cost:,.0f}; {total_length_m:,.0f} m Kabel; Anlagen: {turbines}; Abgänge: {feeders}; gelöst in {solve_seconds:.2f} s.</translation>
  </message>
  <message>
    <source>Faults: {faults}; total cost {total_cost:,.0f}; {total_length_m:,.0f} m of cable; feeders: {feeders}.</source>
    <translation>Fehler: {faults}; Gesamtkosten {total_cost:,.0f}; {total_length_m:,.0f} m Kabel; Abgänge: {feeders}.</translation>
  </message>
  <message>
    <source>With these substations the total cost is {total_cost:,.0f}.</source>
    <translation>Mit diesen Umspannwerken betragen die Gesamtkosten {total_cost:,.0f}.</translation>
  </message>
  <message>
    <source>Of the total, {trench_length_m:,.0f} m of trench and their ground cost {ground_cost:,.0f}.</source>
    <translation>Davon entfallen {ground_cost:,.0f} auf {trench_length_m:,.0f} m Graben und sein Gelände.</translation>
  </message>
  <message>
    <source>Changed links: {changed_links}.</source>
    <translation>Geänderte Verbindungen: {changed_links}.</translation>
  </message>
  <message>
    <source>auto costs {auto_cost:,.0f}, which is {more:.2%} more.</source>
    <translation>auto kostet {auto_cost:,.0f}, also {more:.2%} mehr.</translation>
  </message>
  <message>
    <source>The best number is {count}.</source>
    <translation>Die beste Anzahl ist {count}.</translation>
  </message>
  <message>
    <source>With those of k-means, a quick design costs {k_means_cost:,.0f}.</source>
    <translation>Mit denen von k-Means kostet ein schneller Entwurf {k_means_cost:,.0f}.</translation>
  </message>
  <message>
    <source>The export cable costs {export_cost:,.0f} more.</source>
    <translation>Das Exportkabel kostet weitere {export_cost:,.0f}.</translation>
  </message>
  <message>
    <source>Substations to build: {names}.</source>
    <translation>Zu bauende Umspannwerke: {names}.</translation>
  </message>
  <message>
    <source>Of the total, the substations cost {substation_cost:,.0f}.</source>
    <translation>Von der Summe entfallen {substation_cost:,.0f} auf die Umspannwerke.</translation>
  </message>
  <message>
    <source>Rings: {rings}.</source>
    <translation>Ringe: {rings}.</translation>
  </message>
  <message>
    <source>Failures lose {yearly_outage_mwh:,.0f} MWh a year.</source>
    <translation>Durch Ausfälle gehen {yearly_outage_mwh:,.0f} MWh im Jahr verloren.</translation>
  </message>
  <message>
    <source>That costs {failure_cost:,.0f}, which is a part of the total.</source>
    <translation>Das kostet {failure_cost:,.0f} und ist in der Summe enthalten.</translation>
  </message>
  <message>
    <source>Of the total, the joints ({joints}) cost {joint_cost:,.0f}.</source>
    <translation>Von der Summe entfallen {joint_cost:,.0f} auf die Muffen ({joints}).</translation>
  </message>
  <message>
    <source>auto costs {auto_cost:,.0f}, a saving of {saving:.2%}.</source>
    <translation>auto kostet {auto_cost:,.0f}, eine Ersparnis von {saving:.2%}.</translation>
  </message>
  <message>
    <source>New substations: {count}; no layout was found.</source>
    <translation>Neue Umspannwerke: {count}; kein Netz gefunden.</translation>
  </message>
  <message>
    <source>With those of k-means it is {k_means_cost:,.0f}.</source>
    <translation>Mit denen von k-Means betragen sie {k_means_cost:,.0f}.</translation>
  </message>
  <message>
    <source>Of the total, the ground costs {ground_cost:,.0f}.</source>
    <translation>Davon entfallen {ground_cost:,.0f} auf das Gelände.</translation>
  </message>
  <message>
    <source>New substations: {count}; cost with the export {cost:,.0f}.</source>
    <translation>Neue Umspannwerke: {count}; Kosten mit Export {cost:,.0f}.</translation>
  </message>
  <message>
    <source>New substations: {count}; total cost {cost:,.0f}.</source>
    <translation>Neue Umspannwerke: {count}; Gesamtkosten {cost:,.0f}.</translation>
  </message>
  <message>
    <source>{value:.2f} %</source>
    <translation>{value:.2f} %</translation>
  </message>
  <message>
    <source>Utilisation, without the charging current</source>
    <translation>Auslastung, ohne den Ladestrom</translation>
  </message>
  <message>
    <source>Short circuit at the busbar</source>
    <translation>Kurzschluss an der Sammelschiene</translation>
  </message>
  <message>
    <source>withstood up to {current:.1f} kA for {seconds:g} s</source>
    <translation>fest bis {current:.1f} kA für {seconds:g} s</translation>
  </message>
  <message>
    <source>{current:g} kA for {seconds:g} s</source>
    <translation>{current:g} kA für {seconds:g} s</translation>
  </message>
  <message>
    <source>{value:g} %</source>
    <translation>{value:g} %</translation>
  </message>
  <message>
    <source>It needs {names}.</source>
    <translation>Dafür fehlt {names}.</translation>
  </message>
  <message>
    <source>not known</source>
    <translation>unbekannt</translation>
  </message>
  <message>
    <source>Utilisation, with the charging current</source>
    <translation>Auslastung, mit dem Ladestrom</translation>
  </message>
  <message>
    <source>Voltage rise</source>
    <translation>Spannungsanhebung</translation>
  </message>
  <message>
    <source>Loss at full power</source>
    <translation>Verluste bei voller Leistung</translation>
  </message>
  <message>
    <source>Voltage rise, without the reactance</source>
    <translation>Spannungsanhebung, ohne die Reaktanz</translation>
  </message>
  <message>
    <source>{name}, if {failed} fails</source>
    <translation>{name}, wenn {failed} ausfällt</translation>
  </message>
  <message>
    <source>Voltage rise after one failure, at full power</source>
    <translation>Spannungsanhebung nach einem Ausfall, bei voller Leistung</translation>
  </message>
  <message>
    <source>not set</source>
    <translation>nicht gesetzt</translation>
  </message>
  <message>
    <source>Cable types</source>
    <translation>Kabeltypen</translation>
  </message>
  <message>
    <source>Voltage rise, without the charging current</source>
    <translation>Spannungsanhebung, ohne den Ladestrom</translation>
  </message>
  <message>
    <source>most in {cable}</source>
    <translation>am meisten in {cable}</translation>
  </message>
  <message>
    <source>At this failure rate, a feeder is under repair for {days:,.0f} days a year. The outage neglects failures that overlap, so it is only rough. Is the rate for one km?</source>
    <translation>Bei dieser Ausfallrate ist ein Abgang {days:,.0f} Tage im Jahr in Reparatur. Die Ausfallenergie vernachlässigt gleichzeitige Ausfälle und ist daher nur grob. Gilt die Rate für einen km?</translation>
  </message>
  <message>
    <source>Investment in cables</source>
    <translation>Investition in Kabel</translation>
  </message>
  <message>
    <source>Feeder bays</source>
    <translation>Schaltfelder</translation>
  </message>
  <message>
    <source>Branches</source>
    <translation>Verzweigungen</translation>
  </message>
  <message>
    <source>Price of the cable types</source>
    <translation>Preis der Kabeltypen</translation>
  </message>
  <message>
    <source>Cost of the joints</source>
    <translation>Kosten der Muffen</translation>
  </message>
  <message>
    <source>Cost of the substations</source>
    <translation>Kosten der Umspannwerke</translation>
  </message>
  <message>
    <source>Losses, present value</source>
    <translation>Verluste, Barwert</translation>
  </message>
  <message>
    <source>Failures, present value</source>
    <translation>Ausfälle, Barwert</translation>
  </message>
  <message>
    <source>Cost of the ground</source>
    <translation>Kosten des Geländes</translation>
  </message>
  <message>
    <source>Export cables, beside the total</source>
    <translation>Exportkabel, neben den Gesamtkosten</translation>
  </message>
  <message>
    <source>Proved lower bound</source>
    <translation>Bewiesene untere Schranke</translation>
  </message>
  <message>
    <source>Gap</source>
    <translation>Lücke</translation>
  </message>
  <message>
    <source>Lower bound on the routes found</source>
    <translation>Untere Schranke auf den gefundenen Trassen</translation>
  </message>
  <message>
    <source>Gap on the routes found</source>
    <translation>Lücke auf den gefundenen Trassen</translation>
  </message>
  <message>
    <source>Total length (m)</source>
    <translation>Gesamtlänge (m)</translation>
  </message>
  <message>
    <source>Length of the trenches (m)</source>
    <translation>Länge der Gräben (m)</translation>
  </message>
  <message>
    <source>Faults</source>
    <translation>Fehler</translation>
  </message>
  <message>
    <source>Substations to build</source>
    <translation>Zu bauende Umspannwerke</translation>
  </message>
  <message>
    <source>Feeders</source>
    <translation>Abgänge</translation>
  </message>
  <message>
    <source>Rings</source>
    <translation>Ringe</translation>
  </message>
  <message>
    <source>Joints</source>
    <translation>Muffen</translation>
  </message>
  <message>
    <source>Changed links</source>
    <translation>Geänderte Verbindungen</translation>
  </message>
  <message>
    <source>Cables that cross</source>
    <translation>Kabel, die sich kreuzen</translation>
  </message>
  <message>
    <source>Yearly loss (MWh)</source>
    <translation>Jahresverlust (MWh)</translation>
  </message>
  <message>
    <source>Yearly outage (MWh)</source>
    <translation>Jährliche Ausfallenergie (MWh)</translation>
  </message>
  <message>
    <source>Largest voltage rise (%)</source>
    <translation>Größte Spannungsanhebung (%)</translation>
  </message>
  <message>
    <source>Charging power (Mvar)</source>
    <translation>Ladeleistung (Mvar)</translation>
  </message>
  <message>
    <source>Trenches and ground</source>
    <translation>Gräben und Gelände</translation>
  </message>
  <message>
    <source>Lower bound on any routes</source>
    <translation>Untere Schranke auf beliebigen Trassen</translation>
  </message>
  <message>
    <source>Gap on any routes</source>
    <translation>Lücke auf beliebigen Trassen</translation>
  </message>
  <message>
    <source>{cost:,.0f}</source>
    <translation>{cost:,.0f}</translation>
  </message>
  <message>
    <source> ({more:+.1%})</source>
    <translation> ({more:+.1%})</translation>
  </message>
  <message>
    <source>The parts of the cost</source>
    <translation>Die Bestandteile der Kosten</translation>
  </message>
  <message>
    <source>substations: {substations}</source>
    <translation>Umspannwerke: {substations}</translation>
  </message>
  <message>
    <source>{path} has been edited, and those edits would be lost. Pick another name, or delete it.</source>
    <translation>{path} wurde bearbeitet, und diese Änderungen gingen verloren. Wählen Sie einen anderen Namen, oder löschen Sie das Ergebnis.</translation>
  </message>
  <message>
    <source>Another program has locked it.</source>
    <translation>Ein anderes Programm sperrt die Datei.</translation>
  </message>
  <message>
    <source>Single-line diagram. Turbines: {turbines}; {total_length_m:,.0f} m of cable.</source>
    <translation>Übersichtsschaltplan. Anlagen: {turbines}; {total_length_m:,.0f} m Kabel.</translation>
  </message>
  <message>
    <source>{value:.8g} {unit}</source>
    <translation>{value:.8g} {unit}</translation>
  </message>
  <message>
    <source>Under a cable: its number on the feeder, its type and its ordered length.</source>
    <translation>Unter einem Kabel: seine Nummer im Abgang, sein Typ und seine Bestelllänge.</translation>
  </message>
  <message>
    <source>Cable 02 of feeder F03 has the tag F03-02.</source>
    <translation>Kabel 02 des Abgangs F03 hat das Kennzeichen F03-02.</translation>
  </message>
  <message>
    <source>Not connected: {names}.</source>
    <translation>Nicht angeschlossen: {names}.</translation>
  </message>
  <message>
    <source>Drawing</source>
    <translation>Zeichnung</translation>
  </message>
  <message>
    <source>Voltage</source>
    <translation>Spannung</translation>
  </message>
  <message>
    <source>Drawn with</source>
    <translation>Erstellt mit</translation>
  </message>
  <message>
    <source>Single-line diagram</source>
    <translation>Übersichtsschaltplan</translation>
  </message>
  <message>
    <source>Project</source>
    <translation>Projekt</translation>
  </message>
  <message>
    <source>Revision and date</source>
    <translation>Revision und Datum</translation>
  </message>
  <message>
    <source>Checked</source>
    <translation>Geprüft</translation>
  </message>
  <message>
    <source>Approved</source>
    <translation>Freigegeben</translation>
  </message>
  <message>
    <source>A dashed cable is normally open.</source>
    <translation>Ein gestricheltes Kabel ist normalerweise offen.</translation>
  </message>
  <message>
    <source>This layout has faults: {faults}.</source>
    <translation>Dieses Netz hat Fehler: {faults}.</translation>
  </message>
  <message>
    <source>Turbines: {count}</source>
    <translation>Anlagen: {count}</translation>
  </message>
  <message>
    <source>{n} ({t}) {m:.0f} m</source>
    <translation>{n} ({t}) {m:.0f} m</translation>
  </message>
  <message>
    <source>{length:.0f} m</source>
    <translation>{length:.0f} m</translation>
  </message>
  <message>
    <source>{name}, continued</source>
    <translation>{name}, Fortsetzung</translation>
  </message>
  <message>
    <source>The network for pandapower needs {names}.</source>
    <translation>Das Netz für pandapower braucht {names}.</translation>
  </message>
  <message>
    <source>{kind}, feeders: {feeders}, cost: {total_cost:,.0f}</source>
    <translation>{kind}, Abgänge: {feeders}, Kosten: {total_cost:,.0f}</translation>
  </message>
  <message>
    <source>priced</source>
    <translation>bewertet</translation>
  </message>
  <message>
    <source>faults: {faults}</source>
    <translation>Fehler: {faults}</translation>
  </message>
  <message>
    <source>No gap has been proven.</source>
    <translation>Es wurde keine Lücke bewiesen.</translation>
  </message>
  <message>
    <source>Cannot write {path}. Its name must end in one of {suffixes}.</source>
    <translation>{path} kann nicht geschrieben werden. Der Name muss auf eines davon enden: {suffixes}.</translation>
  </message>
  <message>
    <source>{path} is drawn in degrees, and CAD programs expect metres. Give a projected CRS with --output-crs.</source>
    <translation>{path} ist in Grad gezeichnet, CAD-Programme erwarten aber Meter. Geben Sie mit --output-crs ein projiziertes KBS an.</translation>
  </message>
  <message>
    <source>Spell its ending as {suffix}.</source>
    <translation>Schreiben Sie die Endung als {suffix}.</translation>
  </message>
  <message>
    <source>A sheet holds {limit:,} rows. Write CSV instead.</source>
    <translation>Ein Tabellenblatt fasst {limit:,} Zeilen. Schreiben Sie stattdessen CSV.</translation>
  </message>
  <message>
    <source>A cell of {field!r} is longer than the {limit:,} characters that this format holds. Write a GeoPackage instead.</source>
    <translation>Eine Zelle von {field!r} ist länger als die {limit:,} Zeichen, die dieses Format fasst. Schreiben Sie stattdessen ein GeoPackage.</translation>
  </message>
  <message>
    <source>GeoJSON cannot name this CRS. Write a GeoPackage instead.</source>
    <translation>GeoJSON kann dieses KBS nicht benennen. Schreiben Sie stattdessen ein GeoPackage.</translation>
  </message>
  <message>
    <source>{path} is there already, and is not our own result. Pick another folder.</source>
    <translation>{path} gibt es schon und ist kein Ergebnis von windcable. Wählen Sie einen anderen Ordner.</translation>
  </message>
  <message>
    <source>{path} is there already, and is not a result of ours. Pick another name.</source>
    <translation>{path} ist schon vorhanden und kein Ergebnis von windcable. Wählen Sie einen anderen Namen.</translation>
  </message>
  <message>
    <source>{path} has been changed, and may hold a bid. Move it, or delete it.</source>
    <translation>{path} wurde geändert und enthält vielleicht ein Angebot. Verschieben oder löschen Sie die Datei.</translation>
  </message>
  <message>
    <source>{path} has fields that would be lost: {fields}. Pick another name, or delete it.</source>
    <translation>{path} hat Felder, die verloren gingen: {fields}. Wählen Sie einen anderen Namen oder löschen Sie das alte Ergebnis.</translation>
  </message>
  <message>
    <source>{path} has sheets that would be lost. Pick another name.</source>
    <translation>{path} enthält Blätter, die verloren gingen. Wählen Sie einen anderen Namen.</translation>
  </message>
  <message>
    <source>It was cut short. No space left on its drive?</source>
    <translation>Die Datei wurde abgeschnitten. Ist auf ihrem Laufwerk kein Platz mehr?</translation>
  </message>
  <message>
    <source>Load</source>
    <translation>Last</translation>
  </message>
  <message>
    <source>Charging current</source>
    <translation>Ladestrom</translation>
  </message>
  <message>
    <source>Losses</source>
    <translation>Verluste</translation>
  </message>
  <message>
    <source>Short circuit</source>
    <translation>Kurzschluss</translation>
  </message>
  <message>
    <source>Few types</source>
    <translation>Wenige Typen</translation>
  </message>
  <message>
    <source>Thicker than needed</source>
    <translation>Dicker als nötig</translation>
  </message>
  <message>
    <source>Cable network</source>
    <translation>Kabelnetz</translation>
  </message>
  <message>
    <source>Warnings</source>
    <translation>Warnungen</translation>
  </message>
  <message>
    <source>Map of the cables by type</source>
    <translation>Karte der Kabel nach Typ</translation>
  </message>
  <message>
    <source>To reproduce this run</source>
    <translation>So lässt sich dieser Lauf wiederholen</translation>
  </message>
  <message>
    <source>Options</source>
    <translation>Optionen</translation>
  </message>
  <message>
    <source>Height along each feeder</source>
    <translation>Höhenprofil jedes Abgangs</translation>
  </message>
  <message>
    <source>Voltage rise along each feeder</source>
    <translation>Spannungsanhebung entlang jedes Abgangs</translation>
  </message>
  <message>
    <source>Electrical limits</source>
    <translation>Elektrische Grenzen</translation>
  </message>
  <message>
    <source>Limit</source>
    <translation>Grenze</translation>
  </message>
  <message>
    <source>Worst value</source>
    <translation>Ungünstigster Wert</translation>
  </message>
  <message>
    <source>Where</source>
    <translation>Wo</translation>
  </message>
  <message>
    <source>kept</source>
    <translation>eingehalten</translation>
  </message>
  <message>
    <source>broken</source>
    <translation>verletzt</translation>
  </message>
  <message>
    <source>Feeder</source>
    <translation>Abgang</translation>
  </message>
  <message>
    <source>Closed sectors</source>
    <translation>Sperrsektoren</translation>
  </message>
  <message>
    <source>Crossings of barriers</source>
    <translation>Querungen von Barrieren</translation>
  </message>
  <message>
    <source>Trench with circuits:</source>
    <translation>Graben, nach Systemen:</translation>
  </message>
  <message>
    <source>Dear ground</source>
    <translation>Teures Gelände</translation>
  </message>
  <message>
    <source>Open link</source>
    <translation>Offene Verbindung</translation>
  </message>
  <message>
    <source>Most energy at risk</source>
    <translation>Größtes Ausfallrisiko</translation>
  </message>
  <message>
    <source>Too steep</source>
    <translation>Zu steil</translation>
  </message>
  <message>
    <source>Cable type</source>
    <translation>Kabeltyp</translation>
  </message>
  <message>
    <source>Links</source>
    <translation>Verbindungen</translation>
  </message>
  <message>
    <source>Length (m)</source>
    <translation>Länge (m)</translation>
  </message>
  <message>
    <source>Cost</source>
    <translation>Kosten</translation>
  </message>
  <message>
    <source>Price per m</source>
    <translation>Preis pro m</translation>
  </message>
  <message>
    <source>Substation</source>
    <translation>Umspannwerk</translation>
  </message>
  <message>
    <source>First turbine</source>
    <translation>Erste Anlage</translation>
  </message>
  <message>
    <source>Power (MW)</source>
    <translation>Leistung (MW)</translation>
  </message>
  <message>
    <source>Current (A)</source>
    <translation>Strom (A)</translation>
  </message>
  <message>
    <source>Highest utilisation (%)</source>
    <translation>Höchste Auslastung (%)</translation>
  </message>
  <message>
    <source>From</source>
    <translation>Von</translation>
  </message>
  <message>
    <source>To</source>
    <translation>Nach</translation>
  </message>
  <message>
    <source>Cable</source>
    <translation>Kabel</translation>
  </message>
  <message>
    <source>Ring</source>
    <translation>Ring</translation>
  </message>
  <message>
    <source>Id</source>
    <translation>Kennung</translation>
  </message>
  <message>
    <source>Grid point</source>
    <translation>Netzanschlusspunkt</translation>
  </message>
  <message>
    <source>Circuits</source>
    <translation>Systeme</translation>
  </message>
  <message>
    <source>Barrier</source>
    <translation>Barriere</translation>
  </message>
  <message>
    <source>Angle (degrees)</source>
    <translation>Winkel (Grad)</translation>
  </message>
  <message>
    <source>Capacity</source>
    <translation>Kapazität</translation>
  </message>
  <message>
    <source>Bill of materials</source>
    <translation>Stückliste</translation>
  </message>
  <message>
    <source>Why the cables have their types</source>
    <translation>Warum die Kabel ihre Typen haben</translation>
  </message>
  <message>
    <source>Cables that put the most energy at risk</source>
    <translation>Kabel, die am meisten Energie gefährden</translation>
  </message>
  <message>
    <source>Settings of windcable. Paths are relative to this file.</source>
    <translation>Einstellungen von windcable. Pfade gelten relativ zu dieser Datei.</translation>
  </message>
  <message>
    <source>A line that begins with # does not count. Those below show the defaults.</source>
    <translation>Eine Zeile, die mit # beginnt, zählt nicht. Solche Zeilen zeigen unten die Vorgaben.</translation>
  </message>
  <message>
    <source>of this format</source>
    <translation>dieses Formats</translation>
  </message>
  <message>
    <source>The output {path} would replace an input. Pick another name or folder.</source>
    <translation>Die Ausgabe {path} würde eine Eingabe ersetzen. Wählen Sie einen anderen Namen oder Ordner.</translation>
  </message>
  <message>
    <source>Two outputs would be written to {path}.</source>
    <translation>Zwei Ausgaben würden nach {path} geschrieben.</translation>
  </message>
  <message>
    <source>Cannot write {path}. {reason}</source>
    <translation>{path} kann nicht geschrieben werden. {reason}</translation>
  </message>
  <message>
    <source>{name} is open in another program, or is protected.</source>
    <translation>{name} ist in einem anderen Programm geöffnet oder geschützt.</translation>
  </message>
  <message>
    <source>Its folder does not exist.</source>
    <translation>Der Ordner existiert nicht.</translation>
  </message>
  <message>
    <source>It is not a file that may be replaced.</source>
    <translation>Es ist keine Datei, die ersetzt werden darf.</translation>
  </message>
  <message>
    <source>Load (turbines)</source>
    <translation>Last (Anlagen)</translation>
  </message>
  <message>
    <source>Capacity (turbines)</source>
    <translation>Kapazität (Anlagen)</translation>
  </message>
  <message>
    <source>Utilisation (%)</source>
    <translation>Auslastung (%)</translation>
  </message>
  <message>
    <source>Lane in the trench</source>
    <translation>Lage im Graben</translation>
  </message>
  <message>
    <source>Normally open</source>
    <translation>Im Betrieb offen</translation>
  </message>
  <message>
    <source>Rated load (turbines)</source>
    <translation>Bemessungslast (Anlagen)</translation>
  </message>
  <message>
    <source>Sized by</source>
    <translation>Bemessen nach</translation>
  </message>
  <message>
    <source>Voltage rise (%)</source>
    <translation>Spannungsanhebung (%)</translation>
  </message>
  <message>
    <source>Fault current (kA)</source>
    <translation>Kurzschlussstrom (kA)</translation>
  </message>
  <message>
    <source>Surface</source>
    <translation>Oberfläche</translation>
  </message>
  <message>
    <source>From bearing (degrees)</source>
    <translation>Von Richtung (Grad)</translation>
  </message>
  <message>
    <source>To bearing (degrees)</source>
    <translation>Bis Richtung (Grad)</translation>
  </message>
  <message>
    <source>Radius (m)</source>
    <translation>Radius (m)</translation>
  </message>
  <message>
    <source>Change</source>
    <translation>Änderung</translation>
  </message>
  <message>
    <source>Old type</source>
    <translation>Alter Typ</translation>
  </message>
  <message>
    <source>New type</source>
    <translation>Neuer Typ</translation>
  </message>
  <message>
    <source>Old length (m)</source>
    <translation>Alte Länge (m)</translation>
  </message>
  <message>
    <source>New length (m)</source>
    <translation>Neue Länge (m)</translation>
  </message>
  <message>
    <source>Old cost</source>
    <translation>Alte Kosten</translation>
  </message>
  <message>
    <source>New cost</source>
    <translation>Neue Kosten</translation>
  </message>
  <message>
    <source>Kind</source>
    <translation>Art</translation>
  </message>
  <message>
    <source>Message</source>
    <translation>Meldung</translation>
  </message>
  <message>
    <source>Fixed</source>
    <translation>Fest</translation>
  </message>
  <message>
    <source>By cable type</source>
    <translation>Nach Kabeltyp</translation>
  </message>
  <message>
    <source>By feeder</source>
    <translation>Nach Abgang</translation>
  </message>
  <message>
    <source>By utilisation</source>
    <translation>Nach Auslastung</translation>
  </message>
  <message>
    <source>{what} up to {limit:g} %</source>
    <translation>{what} bis {limit:g} %</translation>
  </message>
  <message>
    <source>{what} over {limit:g} %</source>
    <translation>{what} über {limit:g} %</translation>
  </message>
  <message>
    <source>Not priced</source>
    <translation>Nicht bewertet</translation>
  </message>
  <message>
    <source>Utilisation</source>
    <translation>Auslastung</translation>
  </message>
  <message>
    <source>By voltage rise</source>
    <translation>Nach Spannungsanhebung</translation>
  </message>
  <message>
    <source>Circuits: {count}</source>
    <translation>Systeme: {count}</translation>
  </message>
  <message>
    <source>Added</source>
    <translation>Hinzugefügt</translation>
  </message>
  <message>
    <source>Removed</source>
    <translation>Entfernt</translation>
  </message>
  <message>
    <source>Retyped</source>
    <translation>Anderer Typ</translation>
  </message>
  <message>
    <source>Rerouted</source>
    <translation>Andere Trasse</translation>
  </message>
  <message>
    <source>This version needs other packages. Run 'Set up the solver' (windcable:setup) again.</source>
    <translation>Diese Version braucht andere Pakete. Führen Sie „Löser einrichten“ (windcable:setup) erneut aus.</translation>
  </message>
  <message>
    <source>{first} and {count} more</source>
    <translation>{first} und {count} weitere</translation>
  </message>
  <message>
    <source>Options for every row</source>
    <translation>Optionen für jede Zeile</translation>
  </message>
  <message>
    <source>As on the command line, such as --effort quick. A row's own options come after them.</source>
    <translation>Wie auf der Kommandozeile, etwa --effort quick. Die eigenen Optionen einer Zeile haben Vorrang.</translation>
  </message>
  <message>
    <source>Hand-over for every row</source>
    <translation>Übergabe für jede Zeile</translation>
  </message>
  <message>
    <source>Also writes a folder for each row, with its report, schedule and other documents.</source>
    <translation>Schreibt auch für jede Zeile einen Ordner mit Bericht, Kabelliste und den weiteren Unterlagen.</translation>
  </message>
  <message>
    <source>Processes</source>
    <translation>Prozesse</translation>
  </message>
  <message>
    <source>How many rows run at once on this computer; 0 is one for each core.</source>
    <translation>Wie viele Zeilen auf diesem Rechner gleichzeitig laufen; 0 ist eine je Kern.</translation>
  </message>
  <message>
    <source>Address of a Dask scheduler</source>
    <translation>Adresse eines Dask-Schedulers</translation>
  </message>
  <message>
    <source>Runs the rows on that cluster instead. Use only a scheduler that you trust.</source>
    <translation>Führt die Zeilen stattdessen auf diesem Cluster aus. Verwenden Sie nur einen Scheduler, dem Sie vertrauen.</translation>
  </message>
  <message>
    <source>Tolerance (m)</source>
    <translation>Toleranz (m)</translation>
  </message>
  <message>
    <source>How far a line may be from a node that it serves.</source>
    <translation>Wie weit eine Linie von einem Knoten entfernt sein darf, den sie anbindet.</translation>
  </message>
  <message>
    <source>Compare with auto</source>
    <translation>Mit auto vergleichen</translation>
  </message>
  <message>
    <source>Also designs the farm, and says how much cheaper that is.</source>
    <translation>Entwirft den Park zusätzlich und sagt, wie viel günstiger das ist.</translation>
  </message>
  <message>
    <source>drawn takes the types that the lines name; best chooses each again for its load. If not given: best where a priced layer is written, and else drawn.</source>
    <translation>drawn nimmt die Typen, die die Linien nennen; best wählt jeden neu nach seiner Last. Ohne Angabe: best, wenn ein bewerteter Layer geschrieben wird, sonst drawn.</translation>
  </message>
  <message>
    <source>Ends of lines that are this near each other are one node.</source>
    <translation>Linienenden, die so nah beieinander liegen, sind ein Knoten.</translation>
  </message>
  <message>
    <source>The option {option} must be {wanted}, not {value!r}.</source>
    <translation>Die Option {option} muss {wanted} sein, nicht {value!r}.</translation>
  </message>
  <message>
    <source>The option {option} is given {count} times; the limit is {limit}.</source>
    <translation>Die Option {option} ist {count}-mal angegeben; erlaubt sind höchstens {limit}.</translation>
  </message>
  <message>
    <source>1 to {limit} numbers</source>
    <translation>1 bis {limit} Zahlen</translation>
  </message>
  <message>
    <source>one of {choices}</source>
    <translation>eines von {choices}</translation>
  </message>
  <message>
    <source>a number</source>
    <translation>eine Zahl</translation>
  </message>
  <message>
    <source>greater than 0</source>
    <translation>größer als 0</translation>
  </message>
  <message>
    <source>at least {limit:.12g}</source>
    <translation>mindestens {limit:.12g}</translation>
  </message>
  <message>
    <source>at most {limit:.12g}</source>
    <translation>höchstens {limit:.12g}</translation>
  </message>
  <message>
    <source>a whole number</source>
    <translation>eine ganze Zahl</translation>
  </message>
  <message>
    <source>True or False</source>
    <translation>True oder False</translation>
  </message>
  <message>
    <source>a list of numbers, as in 1,0.8 or 1;0,8</source>
    <translation>eine Liste von Zahlen wie 1,0.8 oder 1;0,8</translation>
  </message>
  <message>
    <source>Method</source>
    <translation>Verfahren</translation>
  </message>
  <message>
    <source>auto gives cheap layouts that keep every rule. exact proves the optimum of a small farm. The others are from Wenk's thesis, and may cross cables.</source>
    <translation>auto liefert günstige Netze, die jede Regel einhalten. exact beweist das Optimum eines kleinen Parks. Die übrigen stammen aus Wenks Bachelorarbeit und können Kabel kreuzen.</translation>
  </message>
  <message>
    <source>Layout to improve</source>
    <translation>Zu verbesserndes Netz</translation>
  </message>
  <message>
    <source>A line layer that auto or exact starts from. If it is valid, the result is never dearer.</source>
    <translation>Ein Linienlayer, von dem auto oder exact ausgeht. Ist er gültig, wird das Ergebnis nie teurer.</translation>
  </message>
  <message>
    <source>Price of changing a link</source>
    <translation>Preis für das Ändern einer Verbindung</translation>
  </message>
  <message>
    <source>With a layout to improve: a link is changed only if that saves this much. It is no part of the total cost.</source>
    <translation>Mit einem zu verbessernden Netz: Eine Verbindung wird nur geändert, wenn das so viel spart. Der Preis zählt nicht zu den Gesamtkosten.</translation>
  </message>
  <message>
    <source>Field that names each site</source>
    <translation>Feld mit dem Namen des Standorts</translation>
  </message>
  <message>
    <source>Takes each site on its own. The turbines and the substations both need the field.</source>
    <translation>Behandelt jeden Standort für sich. Anlagen und Umspannwerke brauchen beide das Feld.</translation>
  </message>
  <message>
    <source>Prove a lower bound</source>
    <translation>Untere Schranke beweisen</translation>
  </message>
  <message>
    <source>Also proves a cost that no layout can undercut, and so how far from the optimum the result can be at most. Takes some seconds for each 100 turbines, and may find a cheaper layout.</source>
    <translation>Beweist auch Kosten, die kein Netz unterbieten kann, und damit, wie weit das Ergebnis höchstens vom Optimum entfernt ist. Dauert einige Sekunden je 100 Anlagen und findet mitunter ein günstigeres Netz.</translation>
  </message>
  <message>
    <source>Gap to prove (%)</source>
    <translation>Zu beweisende Lücke (%)</translation>
  </message>
  <message>
    <source>Works on the layout and on the lower bound until no layout can be this much cheaper, or until the time limit. On the ground, that is the bound on the routes found. 1 mostly takes seconds; less may take hours. Cancel keeps the best so far.</source>
    <translation>Arbeitet am Netz und an der unteren Schranke, bis kein Netz um so viel günstiger sein kann oder das Zeitlimit erreicht ist. Im Gelände ist das die Schranke auf den gefundenen Trassen. 1 dauert meist Sekunden; weniger kann Stunden dauern. Abbrechen behält das bis dahin beste Netz.</translation>
  </message>
  <message>
    <source>Methods</source>
    <translation>Verfahren</translation>
  </message>
  <message>
    <source>The methods to run. The time limit holds for each; give one with exact.</source>
    <translation>Die auszuführenden Verfahren. Das Zeitlimit gilt für jedes; geben Sie bei exact eines an.</translation>
  </message>
  <message>
    <source>Topologies</source>
    <translation>Topologien</translation>
  </message>
  <message>
    <source>If given, each is designed, and the parts of their costs are shown side by side. Unless other methods are chosen, only auto runs.</source>
    <translation>Falls angegeben, wird jede entworfen, und die Teile ihrer Kosten stehen nebeneinander. Sind keine anderen Verfahren gewählt, läuft nur auto.</translation>
  </message>
  <message>
    <source>Options to vary</source>
    <translation>Zu variierende Optionen</translation>
  </message>
  <message>
    <source>NAME=A,B designs the farm for each value of an option or an input, as in voltage_kv=66,132 or cables=a.csv,b.csv. Several give every combination, up to 1,000. Unless other methods are chosen, only auto runs.</source>
    <translation>NAME=A,B entwirft den Park für jeden Wert einer Option oder Eingabe, etwa voltage_kv=66,132 oder cables=a.csv,b.csv. Mehrere ergeben jede Kombination, bis zu 1.000. Sind keine anderen Verfahren gewählt, läuft nur auto.</translation>
  </message>
  <message>
    <source>--vary has a value twice for {name!r}. Write numbers without separators of thousands.</source>
    <translation>--vary hat für {name!r} einen Wert doppelt. Schreiben Sie Zahlen ohne Tausendertrennzeichen.</translation>
  </message>
  <message>
    <source>--vary has an empty value for {name!r}.</source>
    <translation>--vary hat einen leeren Wert für {name!r}.</translation>
  </message>
  <message>
    <source>Voltage (kV)</source>
    <translation>Spannung (kV)</translation>
  </message>
  <message>
    <source>Between phases. Needed for capacities in amperes, currents and losses.</source>
    <translation>Zwischen den Außenleitern. Nötig für Kapazitäten in Ampere, Ströme und Verluste.</translation>
  </message>
  <message>
    <source>Turbine rating (MW)</source>
    <translation>Nennleistung einer Anlage (MW)</translation>
  </message>
  <message>
    <source>Needed for capacities in MW or amperes. With a power field, it fills the gaps.</source>
    <translation>Nötig für Kapazitäten in MW oder Ampere. Füllt bei einem Leistungsfeld dessen Lücken.</translation>
  </message>
  <message>
    <source>Field with each turbine's rating</source>
    <translation>Feld mit der Nennleistung jeder Anlage</translation>
  </message>
  <message>
    <source>For farms with several turbine models.</source>
    <translation>Für Parks mit mehreren Anlagentypen.</translation>
  </message>
  <message>
    <source>Unit of that field</source>
    <translation>Einheit dieses Feldes</translation>
  </message>
  <message>
    <source>If not given: as its name says; else kW for values above 50.</source>
    <translation>Ohne Angabe: wie sein Name sagt; sonst kW bei Werten über 50.</translation>
  </message>
  <message>
    <source>Power factor</source>
    <translation>Leistungsfaktor</translation>
  </message>
  <message>
    <source>A lower one means more current for the same power.</source>
    <translation>Ein kleinerer bedeutet mehr Strom bei gleicher Leistung.</translation>
  </message>
  <message>
    <source>Substation capacity (MW)</source>
    <translation>Kapazität eines Umspannwerks (MW)</translation>
  </message>
  <message>
    <source>The most power that one substation takes. Unlimited if not given.</source>
    <translation>Die höchste Leistung, die ein Umspannwerk aufnimmt. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>Field with each substation's capacity (MW)</source>
    <translation>Feld mit der Kapazität jedes Umspannwerks (MW)</translation>
  </message>
  <message>
    <source>Where the field is empty, the common substation capacity holds.</source>
    <translation>Wo das Feld leer ist, gilt die gemeinsame Kapazität.</translation>
  </message>
  <message>
    <source>Price of a feeder bay</source>
    <translation>Preis eines Schaltfelds</translation>
  </message>
  <message>
    <source>Paid once for each cable that ends at a substation.</source>
    <translation>Fällt einmal für jedes Kabel an, das an einem Umspannwerk endet.</translation>
  </message>
  <message>
    <source>Price of a branch</source>
    <translation>Preis einer Verzweigung</translation>
  </message>
  <message>
    <source>Paid for each cable at a turbine beyond two.</source>
    <translation>Fällt für jedes Kabel an, das eine Anlage über zwei hinaus hat.</translation>
  </message>
  <message>
    <source>Price of a substation</source>
    <translation>Preis eines Umspannwerks</translation>
  </message>
  <message>
    <source>If given, the design chooses which of the substations to build, and pays this for each.</source>
    <translation>Falls angegeben, wählt der Entwurf, welche der Umspannwerke gebaut werden, und rechnet für jedes diesen Preis.</translation>
  </message>
  <message>
    <source>Field with each substation's price</source>
    <translation>Feld mit dem Preis jedes Umspannwerks</translation>
  </message>
  <message>
    <source>Where the field is empty, the common price of a substation holds.</source>
    <translation>Wo das Feld leer ist, gilt der gemeinsame Preis eines Umspannwerks.</translation>
  </message>
  <message>
    <source>Price of a joint</source>
    <translation>Preis einer Muffe</translation>
  </message>
  <message>
    <source>Paid wherever one of the farm's cables is longer than a drum. The cable table needs a column drum_length_m.</source>
    <translation>Fällt überall an, wo ein Kabel des Parks länger als eine Trommel ist. Die Kabeltabelle braucht eine Spalte drum_length_m.</translation>
  </message>
  <message>
    <source>Extra cable at each end (m)</source>
    <translation>Mehrlänge an jedem Kabelende (m)</translation>
  </message>
  <message>
    <source>For the way up the foundation, and for the termination.</source>
    <translation>Für den Weg am Fundament hinauf und für den Endverschluss.</translation>
  </message>
  <message>
    <source>Slack (0.02 is 2 %)</source>
    <translation>Längenzuschlag (0,02 sind 2 %)</translation>
  </message>
  <message>
    <source>Extra cable, as a share of the route's length.</source>
    <translation>Zusätzliches Kabel, als Anteil der Trassenlänge.</translation>
  </message>
  <message>
    <source>Energy price (per MWh)</source>
    <translation>Energiepreis (pro MWh)</translation>
  </message>
  <message>
    <source>If given, the present value of the losses and failures joins the cost. Losses need the cables' resistance, the voltage and the turbines' ratings.</source>
    <translation>Falls angegeben, geht der Barwert der Verluste und Ausfälle in die Kosten ein. Verluste brauchen den Widerstand der Kabel, die Spannung und die Nennleistung der Anlagen.</translation>
  </message>
  <message>
    <source>Lifetime (years)</source>
    <translation>Betriebsdauer (Jahre)</translation>
  </message>
  <message>
    <source>The years over which losses and failures are paid.</source>
    <translation>Die Jahre, über die Verluste und Ausfälle bezahlt werden.</translation>
  </message>
  <message>
    <source>Discount rate (0.06 is 6 %)</source>
    <translation>Zinssatz (0,06 sind 6 %)</translation>
  </message>
  <message>
    <source>By which a later year's losses and failures count less.</source>
    <translation>Um so viel weniger zählen die Verluste und Ausfälle eines späteren Jahres.</translation>
  </message>
  <message>
    <source>Loss factor</source>
    <translation>Verlustfaktor</translation>
  </message>
  <message>
    <source>The mean loss over the year, as a share of the loss at full power.</source>
    <translation>Der mittlere Verlust im Jahr als Anteil des Verlusts bei Volllast.</translation>
  </message>
  <message>
    <source>Failure rate (per km and year)</source>
    <translation>Ausfallrate (je km und Jahr)</translation>
  </message>
  <message>
    <source>If given, the energy that cable failures cost is worked out; with an energy price, it is minimised too. Needs the turbines' ratings.</source>
    <translation>Falls angegeben, wird die Energie berechnet, die Kabelausfälle kosten; mit einem Energiepreis wird sie auch minimiert. Braucht die Nennleistung der Anlagen.</translation>
  </message>
  <message>
    <source>Repair time (days)</source>
    <translation>Reparaturdauer (Tage)</translation>
  </message>
  <message>
    <source>For each failure, with the wait for a vessel and for the weather.</source>
    <translation>Je Ausfall, mit dem Warten auf ein Schiff und auf das Wetter.</translation>
  </message>
  <message>
    <source>Capacity factor</source>
    <translation>Kapazitätsfaktor</translation>
  </message>
  <message>
    <source>The turbines' mean power, as a share of their rating. It is used for failures.</source>
    <translation>Die mittlere Leistung der Anlagen als Anteil ihrer Nennleistung. Sie wird für Ausfälle verwendet.</translation>
  </message>
  <message>
    <source>Benchmark set</source>
    <translation>Benchmark-Menge</translation>
  </message>
  <message>
    <source>Draws whatever is not given from the ranges of this set of Wenk's thesis.</source>
    <translation>Zieht alles nicht Angegebene aus den Bereichen dieser Menge in Wenks Bachelorarbeit.</translation>
  </message>
  <message>
    <source>Number of turbines</source>
    <translation>Zahl der Anlagen</translation>
  </message>
  <message>
    <source>80 if neither this nor a benchmark set is given.</source>
    <translation>80, wenn weder dies noch eine Benchmark-Menge angegeben ist.</translation>
  </message>
  <message>
    <source>Number of substations</source>
    <translation>Zahl der Umspannwerke</translation>
  </message>
  <message>
    <source>If not given, one for each 42 turbines.</source>
    <translation>Ohne Angabe eines je 42 Anlagen.</translation>
  </message>
  <message>
    <source>Aspect ratio</source>
    <translation>Seitenverhältnis</translation>
  </message>
  <message>
    <source>The short axis of the ellipse over its long one; 0.7 if not given.</source>
    <translation>Die kurze Achse der Ellipse geteilt durch die lange; ohne Angabe 0,7.</translation>
  </message>
  <message>
    <source>Tightness</source>
    <translation>Auslastung</translation>
  </message>
  <message>
    <source>The turbines over the substations' total capacity; 0.9 if not given.</source>
    <translation>Die Anlagen geteilt durch die Gesamtkapazität der Umspannwerke; ohne Angabe 0,9.</translation>
  </message>
  <message>
    <source>Spacing (m)</source>
    <translation>Abstand (m)</translation>
  </message>
  <message>
    <source>The least distance between two nodes.</source>
    <translation>Der kleinste Abstand zwischen zwei Knoten.</translation>
  </message>
  <message>
    <source>Random seed</source>
    <translation>Zufallsstartwert</translation>
  </message>
  <message>
    <source>One seed gives one farm.</source>
    <translation>Ein Startwert ergibt immer denselben Park.</translation>
  </message>
  <message>
    <source>Elevation or bathymetry</source>
    <translation>Höhenmodell oder Bathymetrie</translation>
  </message>
  <message>
    <source>Heights, negative under water. Cables are measured along the ground.</source>
    <translation>Höhen, unter Wasser negativ. Kabel werden entlang des Geländes gemessen.</translation>
  </message>
  <message>
    <source>Unit of the elevation</source>
    <translation>Einheit des Höhenmodells</translation>
  </message>
  <message>
    <source>If not given: as the raster says; else metres.</source>
    <translation>Ohne Angabe: wie im Raster vermerkt, sonst Meter.</translation>
  </message>
  <message>
    <source>Positive elevations are</source>
    <translation>Positive Werte des Höhenmodells sind</translation>
  </message>
  <message>
    <source>Give depths for a bathymetry whose numbers grow downwards.</source>
    <translation>Wählen Sie depths für eine Bathymetrie, deren Zahlen nach unten wachsen.</translation>
  </message>
  <message>
    <source>Risers</source>
    <translation>Steigleitungen</translation>
  </message>
  <message>
    <source>Adds the water depth at each end of a cable to its length.</source>
    <translation>Rechnet an jedem Ende eines Kabels die Wassertiefe zu seiner Länge.</translation>
  </message>
  <message>
    <source>Steepest ground (degrees)</source>
    <translation>Größte Hangneigung (Grad)</translation>
  </message>
  <message>
    <source>Cables stay off the steeper cells of the elevation. Unlimited if not given.</source>
    <translation>Kabel meiden die steileren Zellen des Höhenmodells. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>A raster with a price for each metre of route in the cell. No data means no way.</source>
    <translation>Ein Raster mit einem Preis für jeden Meter Trasse in der Zelle. Zellen ohne Daten sind gesperrt.</translation>
  </message>
  <message>
    <source>Polygons with a price for each metre of route in them. Overlapping zones add up. Several layers may be given.</source>
    <translation>Polygone mit einem Preis für jeden Meter Trasse darin. Überlappende Zonen addieren sich. Mehrere Layer sind möglich.</translation>
  </message>
  <message>
    <source>Field with each zone's price</source>
    <translation>Feld mit dem Preis jeder Zone</translation>
  </message>
  <message>
    <source>If not given: cost_per_m.</source>
    <translation>Ohne Angabe: cost_per_m.</translation>
  </message>
  <message>
    <source>Price of a metre in a zone</source>
    <translation>Preis eines Meters in einer Zone</translation>
  </message>
  <message>
    <source>For all zones. With a field, it fills the gaps.</source>
    <translation>Für alle Zonen. Mit einem Feld füllt er die Lücken.</translation>
  </message>
  <message>
    <source>Lines with a price for each crossing, such as pipelines, streams and roads. Several layers may be given.</source>
    <translation>Linien mit einem Preis für jede Querung, etwa Pipelines, Bäche und Straßen. Mehrere Layer sind möglich.</translation>
  </message>
  <message>
    <source>Field with each barrier's price</source>
    <translation>Feld mit dem Preis jeder Barriere</translation>
  </message>
  <message>
    <source>If not given: cost.</source>
    <translation>Ohne Angabe: cost.</translation>
  </message>
  <message>
    <source>Price of crossing a barrier</source>
    <translation>Preis der Querung einer Barriere</translation>
  </message>
  <message>
    <source>For all barriers. With a field, it fills the gaps.</source>
    <translation>Für alle Barrieren. Mit einem Feld füllt er die Lücken.</translation>
  </message>
  <message>
    <source>Each substation gets an export cable to this point, or to the cheapest of several.</source>
    <translation>Jedes Umspannwerk erhält ein Exportkabel zu diesem Punkt oder zum günstigsten von mehreren.</translation>
  </message>
  <message>
    <source>Price of the export cable (per m)</source>
    <translation>Preis des Exportkabels (je m)</translation>
  </message>
  <message>
    <source>With its digging; its ground is paid on top. It is reported apart from the total cost.</source>
    <translation>Mit Tiefbau; sein Gelände kommt hinzu. Es wird getrennt von den Gesamtkosten ausgewiesen.</translation>
  </message>
  <message>
    <source>Cable table for the export</source>
    <translation>Kabeltabelle für den Export</translation>
  </message>
  <message>
    <source>In place of one price. Each substation gets the cheapest number of circuits of one type that carries its power.</source>
    <translation>Anstelle eines einzigen Preises. Jedes Umspannwerk erhält die günstigste Anzahl von Systemen eines Typs, die seine Leistung überträgt.</translation>
  </message>
  <message>
    <source>Voltage of the export (kV)</source>
    <translation>Spannung des Exports (kV)</translation>
  </message>
  <message>
    <source>Between phases. Needed for capacities in amperes, and for losses.</source>
    <translation>Zwischen den Leitern. Nötig für Belastbarkeiten in Ampere und für Verluste.</translation>
  </message>
  <message>
    <source>--grid-point needs --export-price or --export-cables.</source>
    <translation>--grid-point braucht --export-price oder --export-cables.</translation>
  </message>
  <message>
    <source>Give --export-price or --export-cables, not both.</source>
    <translation>Geben Sie --export-price oder --export-cables an, nicht beides.</translation>
  </message>
  <message>
    <source>Separation (m)</source>
    <translation>Trassenabstand (m)</translation>
  </message>
  <message>
    <source>The distance between any two cables, except near a node that they share.</source>
    <translation>Der Abstand zwischen je zwei Kabeln, außer nahe einem gemeinsamen Knoten.</translation>
  </message>
  <message>
    <source>Approach radius (m)</source>
    <translation>Anfahrradius (m)</translation>
  </message>
  <message>
    <source>Within this distance of a node, its own cables need no separation.</source>
    <translation>Bis zu dieser Entfernung von einem Knoten brauchen seine eigenen Kabel keinen Trassenabstand.</translation>
  </message>
  <message>
    <source>Run-in (m)</source>
    <translation>Gerade Einführung (m)</translation>
  </message>
  <message>
    <source>A cable is straight for this far from each of its ends.</source>
    <translation>So weit läuft ein Kabel von jedem seiner Enden aus gerade.</translation>
  </message>
  <message>
    <source>Bend radius (m)</source>
    <translation>Biegeradius (m)</translation>
  </message>
  <message>
    <source>Every bend of a route is an arc of at least this radius.</source>
    <translation>Jede Biegung einer Trasse ist ein Bogen mit mindestens diesem Radius.</translation>
  </message>
  <message>
    <source>Crossing angle (degrees)</source>
    <translation>Querungswinkel (Grad)</translation>
  </message>
  <message>
    <source>A cable crosses a barrier at this angle or more steeply.</source>
    <translation>Ein Kabel quert eine Barriere unter diesem Winkel oder steiler.</translation>
  </message>
  <message>
    <source>Crossing run (m)</source>
    <translation>Querungsgerade (m)</translation>
  </message>
  <message>
    <source>With a crossing angle, a cable is straight for this far on both sides of a barrier.</source>
    <translation>Mit einem Querungswinkel läuft ein Kabel auf beiden Seiten einer Barriere so weit gerade.</translation>
  </message>
  <message>
    <source>Crossing clearance (m)</source>
    <translation>Querungsabstand (m)</translation>
  </message>
  <message>
    <source>The distance between the crossing of a barrier and any turbine or substation.</source>
    <translation>Der Abstand zwischen der Querung einer Barriere und jeder Anlage und jedem Umspannwerk.</translation>
  </message>
  <message>
    <source>Closed sectors at a turbine</source>
    <translation>Sperrsektoren an einer Anlage</translation>
  </message>
  <message>
    <source>Wedges that stay free of cables, for a boat landing or a jack-up vessel. They are given in degrees clockwise from true north, such as 200-280 or 200-280,350-20.</source>
    <translation>Kreisausschnitte, die frei von Kabeln bleiben, für einen Bootsanleger oder ein Hubschiff. Sie werden in Grad im Uhrzeigersinn ab geografisch Nord angegeben, etwa 200-280 oder 200-280,350-20.</translation>
  </message>
  <message>
    <source>Field with each turbine's closed sectors</source>
    <translation>Feld mit den Sperrsektoren jeder Anlage</translation>
  </message>
  <message>
    <source>Where the field is empty, the common sectors hold. The word none gives a turbine none.</source>
    <translation>Wo das Feld leer ist, gelten die gemeinsamen Sektoren. Mit dem Wort none hat eine Anlage keine.</translation>
  </message>
  <message>
    <source>Closed sectors at a substation</source>
    <translation>Sperrsektoren an einem Umspannwerk</translation>
  </message>
  <message>
    <source>They are given like those at a turbine.</source>
    <translation>Sie werden wie die an einer Anlage angegeben.</translation>
  </message>
  <message>
    <source>Field with each substation's closed sectors</source>
    <translation>Feld mit den Sperrsektoren jedes Umspannwerks</translation>
  </message>
  <message>
    <source>Where the field is empty, the common sectors hold. The word none gives a substation none.</source>
    <translation>Wo das Feld leer ist, gelten die gemeinsamen Sektoren. Mit dem Wort none hat ein Umspannwerk keine.</translation>
  </message>
  <message>
    <source>Radius of a closed sector (m)</source>
    <translation>Radius eines Sperrsektors (m)</translation>
  </message>
  <message>
    <source>A sector is closed up to this distance from its node.</source>
    <translation>Ein Sektor ist bis zu dieser Entfernung von seinem Knoten gesperrt.</translation>
  </message>
  <message>
    <source>{option} cannot be used with trenches. There, only the clearance and the rules for crossings hold.</source>
    <translation>{option} ist mit Gräben nicht möglich. Dort gelten nur der Sicherheitsabstand und die Regeln für Querungen.</translation>
  </message>
  <message>
    <source>“{label}”</source>
    <translation>„{label}“</translation>
  </message>
  <message>
    <source>Highest voltage rise (%)</source>
    <translation>Höchste Spannungsanhebung (%)</translation>
  </message>
  <message>
    <source>At any turbine over its substation's busbar, at full power. Unlimited if not given.</source>
    <translation>An jeder Anlage gegenüber der Sammelschiene ihres Umspannwerks, bei voller Leistung. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>Highest loss (%)</source>
    <translation>Höchste Verluste (%)</translation>
  </message>
  <message>
    <source>In all cables at full power, as a share of the farm's rating. Unlimited if not given.</source>
    <translation>In allen Kabeln bei voller Leistung, als Anteil der Nennleistung des Parks. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>The share of a cable's ampacity that may be used. With 95, a busbar may sag to 0.95 per unit.</source>
    <translation>Der Anteil der Strombelastbarkeit, der genutzt werden darf. Mit 95 darf eine Sammelschiene auf 0,95 p. u. absinken.</translation>
  </message>
  <message>
    <source>Fault current at the busbar (kA)</source>
    <translation>Kurzschlussstrom an der Sammelschiene (kA)</translation>
  </message>
  <message>
    <source>The three-phase short-circuit current at each substation, turbines included. If given, each cable must withstand what is left of it at its upstream end.</source>
    <translation>Der dreipolige Kurzschlussstrom an jedem Umspannwerk, die Anlagen eingerechnet. Mit dieser Angabe muss jedes Kabel aushalten, was davon an seinem netzseitigen Ende übrig ist.</translation>
  </message>
  <message>
    <source>Clearing time (s)</source>
    <translation>Abschaltzeit (s)</translation>
  </message>
  <message>
    <source>The time until the protection has switched a short circuit off.</source>
    <translation>Die Zeit, bis der Schutz einen Kurzschluss abgeschaltet hat.</translation>
  </message>
  <message>
    <source>Most cable types</source>
    <translation>Höchstzahl der Kabeltypen</translation>
  </message>
  <message>
    <source>The best ones are chosen from the cable table. Unlimited if not given.</source>
    <translation>Die besten werden aus der Kabeltabelle gewählt. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>Price of a cable type</source>
    <translation>Preis eines Kabeltyps</translation>
  </message>
  <message>
    <source>Paid once for each type that is used, as for its tests and spare parts.</source>
    <translation>Fällt einmal für jeden verwendeten Typ an, etwa für seine Prüfungen und Ersatzteile.</translation>
  </message>
  <message>
    <source>Frequency (Hz)</source>
    <translation>Frequenz (Hz)</translation>
  </message>
  <message>
    <source>It turns the cables' capacitance into a charging current, and their inductance into a reactance.</source>
    <translation>Mit ihr wird aus der Kapazität der Kabel ein Ladestrom und aus ihrer Induktivität eine Reaktanz.</translation>
  </message>
  <message>
    <source>There is no option {name!r}. The most similar is {nearest!r}.</source>
    <translation>Die Option {name!r} gibt es nicht. Am ähnlichsten ist {nearest!r}.</translation>
  </message>
  <message>
    <source>A quotation mark is not closed: {text}</source>
    <translation>Ein Anführungszeichen wird nicht geschlossen: {text}</translation>
  </message>
  <message>
    <source>CRS of the results</source>
    <translation>KBS der Ergebnisse</translation>
  </message>
  <message>
    <source>For every layer, drawing and list of points, such as EPSG:25832. If not given: that of the turbines, or of the new layout in a comparison of two.</source>
    <translation>Für jeden Layer, jede Zeichnung und jede Punktliste, etwa EPSG:25832. Ohne Angabe: das der Anlagen, beim Vergleich zweier Netze das des neuen.</translation>
  </message>
  <message>
    <source>Number of new substations</source>
    <translation>Zahl der neuen Umspannwerke</translation>
  </message>
  <message>
    <source>Beside any fixed ones. 0 chooses the number too, which needs a price for a substation or a grid point.</source>
    <translation>Zusätzlich zu festen. Bei 0 wird auch die Anzahl gewählt; dafür ist ein Preis je Umspannwerk oder ein Netzanschlusspunkt nötig.</translation>
  </message>
  <message>
    <source>Substations that stay where they are.</source>
    <translation>Umspannwerke, die an ihrem Ort bleiben.</translation>
  </message>
  <message>
    <source>If given, the new substations are picked from these points.</source>
    <translation>Wenn angegeben, werden die neuen Umspannwerke aus diesen Punkten gewählt.</translation>
  </message>
  <message>
    <source>Node distance (m)</source>
    <translation>Knotenabstand (m)</translation>
  </message>
  <message>
    <source>The least distance from a new substation to a turbine or another substation.</source>
    <translation>Der kleinste Abstand eines neuen Umspannwerks zu einer Anlage oder einem anderen Umspannwerk.</translation>
  </message>
  <message>
    <source>CRS of inputs that name none</source>
    <translation>KBS für Eingaben ohne eigenes</translation>
  </message>
  <message>
    <source>For example EPSG:25832, or local for plain metres. An input that names its own CRS keeps it.</source>
    <translation>Zum Beispiel EPSG:25832, oder local für einfache Meter. Eine Eingabe, die ihr KBS selbst nennt, behält es.</translation>
  </message>
  <message>
    <source>Field with the turbines' ids</source>
    <translation>Feld mit den Kennungen der Anlagen</translation>
  </message>
  <message>
    <source>If not given: a field called id, name or label; else T1, T2, and so on.</source>
    <translation>Ohne Angabe: ein Feld namens id, name oder label; sonst T1, T2 und so weiter.</translation>
  </message>
  <message>
    <source>Field with the substations' ids</source>
    <translation>Feld mit den Kennungen der Umspannwerke</translation>
  </message>
  <message>
    <source>If not given: as for the turbines.</source>
    <translation>Ohne Angabe: wie bei den Anlagen.</translation>
  </message>
  <message>
    <source>Column with x or longitude</source>
    <translation>Spalte mit x oder geografischer Länge</translation>
  </message>
  <message>
    <source>For points in a CSV file or spreadsheet, if the header is not a usual one.</source>
    <translation>Für Punkte in einer CSV-Datei oder Tabellenkalkulation, wenn die Überschrift unüblich ist.</translation>
  </message>
  <message>
    <source>Column with y or latitude</source>
    <translation>Spalte mit y oder geografischer Breite</translation>
  </message>
  <message>
    <source>Decimal mark</source>
    <translation>Dezimalzeichen</translation>
  </message>
  <message>
    <source>Needed only where a number in a table, such as 1.234, has two readings.</source>
    <translation>Nur nötig, wenn eine Zahl in einer Tabelle, etwa 1.234, zwei Lesarten hat.</translation>
  </message>
  <message>
    <source>Encoding of CSV files</source>
    <translation>Kodierung von CSV-Dateien</translation>
  </message>
  <message>
    <source>For files that are not Unicode, such as cp1250. If not given: cp1252.</source>
    <translation>Für Dateien ohne Unicode, etwa cp1250. Ohne Angabe: cp1252.</translation>
  </message>
  <message>
    <source>Cable table: column with the name</source>
    <translation>Kabeltabelle: Spalte mit dem Namen</translation>
  </message>
  <message>
    <source>Needed only if the header is not a usual one.</source>
    <translation>Nur nötig, wenn die Überschrift unüblich ist.</translation>
  </message>
  <message>
    <source>Cable table: column with the capacity</source>
    <translation>Kabeltabelle: Spalte mit der Kapazität</translation>
  </message>
  <message>
    <source>Cable table: unit of the capacity</source>
    <translation>Kabeltabelle: Einheit der Kapazität</translation>
  </message>
  <message>
    <source>Needed only if the header does not say.</source>
    <translation>Nur nötig, wenn die Überschrift es nicht sagt.</translation>
  </message>
  <message>
    <source>Cable table: column with the price</source>
    <translation>Kabeltabelle: Spalte mit dem Preis</translation>
  </message>
  <message>
    <source>Cable table: the price is per</source>
    <translation>Kabeltabelle: Der Preis gilt pro</translation>
  </message>
  <message>
    <source>Cable table: column with the resistance</source>
    <translation>Kabeltabelle: Spalte mit dem Widerstand</translation>
  </message>
  <message>
    <source>In ohms per km, unless its header says otherwise.</source>
    <translation>In Ohm pro km, sofern die Überschrift nichts anderes sagt.</translation>
  </message>
  <message>
    <source>Cable table: column with the reactance</source>
    <translation>Kabeltabelle: Spalte mit der Reaktanz</translation>
  </message>
  <message>
    <source>Cable table: column with the rated voltage</source>
    <translation>Kabeltabelle: Spalte mit der Nennspannung</translation>
  </message>
  <message>
    <source>Polygons that the cables stay inside. A closed line or a list of corners serves too.</source>
    <translation>Polygone, in denen die Kabel bleiben. Eine geschlossene Linie oder eine Liste der Ecken genügt auch.</translation>
  </message>
  <message>
    <source>Polygons that the cables stay out of; with an obstacle buffer, lines and points too. Several layers may be given.</source>
    <translation>Polygone, die die Kabel meiden; mit einem Hindernispuffer auch Linien und Punkte. Mehrere Layer sind möglich.</translation>
  </message>
  <message>
    <source>Obstacle buffer (m)</source>
    <translation>Hindernispuffer (m)</translation>
  </message>
  <message>
    <source>The distance that cables keep from every obstacle.</source>
    <translation>Der Abstand, den Kabel zu jedem Hindernis halten.</translation>
  </message>
  <message>
    <source>Substation capacity (turbines)</source>
    <translation>Kapazität eines Umspannwerks (Anlagen)</translation>
  </message>
  <message>
    <source>The most turbines that one substation takes. Unlimited if not given.</source>
    <translation>Die meisten Anlagen, die ein Umspannwerk aufnimmt. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>Field with each substation's capacity (turbines)</source>
    <translation>Feld mit der Kapazität jedes Umspannwerks (Anlagen)</translation>
  </message>
  <message>
    <source>Most feeders at a substation</source>
    <translation>Höchstzahl der Abgänge je Umspannwerk</translation>
  </message>
  <message>
    <source>The most cables that end at one substation. Unlimited if not given.</source>
    <translation>Die meisten Kabel, die an einem Umspannwerk enden. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>Field with each substation's most feeders</source>
    <translation>Feld mit der Höchstzahl der Abgänge jedes Umspannwerks</translation>
  </message>
  <message>
    <source>Where the field is empty, the common limit holds.</source>
    <translation>Wo das Feld leer ist, gilt die gemeinsame Grenze.</translation>
  </message>
  <message>
    <source>Topology</source>
    <translation>Topologie</translation>
  </message>
  <message>
    <source>radial gives plain strings: no turbine has two incoming cables. ring gives every turbine a second way to its substation, over a link that is normally open.</source>
    <translation>radial ergibt einfache Stränge: Keine Anlage hat zwei ankommende Kabel. ring gibt jeder Anlage einen zweiten Weg zu ihrem Umspannwerk, über eine normalerweise offene Verbindung.</translation>
  </message>
  <message>
    <source>Rating of a ring</source>
    <translation>Auslegung eines Rings</translation>
  </message>
  <message>
    <source>half rates each cable for its load while one link is open. With full, all turbines still deliver full power after any one failure.</source>
    <translation>half legt jedes Kabel für seine Last bei einer offenen Verbindung aus. Bei full liefern alle Anlagen nach jedem einzelnen Ausfall weiter volle Leistung.</translation>
  </message>
  <message>
    <source>Most cables at a turbine</source>
    <translation>Höchstzahl der Kabel an einer Anlage</translation>
  </message>
  <message>
    <source>The outgoing one included, so 2 gives strings. Unlimited if not given.</source>
    <translation>Das abgehende zählt mit; 2 ergibt also Stränge. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>Least angle at a turbine (degrees)</source>
    <translation>Mindestwinkel an einer Anlage (Grad)</translation>
  </message>
  <message>
    <source>Between any two cables, where they leave the turbine.</source>
    <translation>Zwischen je zwei Kabeln, dort, wo sie die Anlage verlassen.</translation>
  </message>
  <message>
    <source>Longest cable (m)</source>
    <translation>Größte Kabellänge (m)</translation>
  </message>
  <message>
    <source>With its slack and end lengths. It holds for feeders too. Unlimited if not given.</source>
    <translation>Mit Längenzuschlag und Mehrlängen. Gilt auch für Abgänge. Ohne Angabe unbegrenzt.</translation>
  </message>
  <message>
    <source>Exact number of feeders</source>
    <translation>Genaue Zahl der Abgänge</translation>
  </message>
  <message>
    <source>At all substations together.</source>
    <translation>An allen Umspannwerken zusammen.</translation>
  </message>
  <message>
    <source>Balanced feeders</source>
    <translation>Gleich große Abgänge</translation>
  </message>
  <message>
    <source>The numbers of turbines on any two feeders differ by one at most.</source>
    <translation>Die Zahl der Anlagen zweier Abgänge unterscheidet sich höchstens um eins.</translation>
  </message>
  <message>
    <source>Lines between two nodes, such as selected cables of a result. Each keeps its route; its type follows its load. Several layers may be given.</source>
    <translation>Linien zwischen zwei Knoten, etwa gewählte Kabel eines Ergebnisses. Jede behält ihre Trasse; ihr Typ folgt der Last. Mehrere Layer sind möglich.</translation>
  </message>
  <message>
    <source>Lines between two nodes that no cable may link, on any route. Several layers may be given.</source>
    <translation>Linien zwischen zwei Knoten, die kein Kabel verbinden darf, auf welcher Trasse auch immer. Mehrere Layer sind möglich.</translation>
  </message>
  <message>
    <source>Clearance (m)</source>
    <translation>Sicherheitsabstand (m)</translation>
  </message>
  <message>
    <source>The distance between a cable and any turbine or substation that it does not serve. If not given: 20, and none with trenches.</source>
    <translation>Der Abstand eines Kabels zu jeder Anlage und jedem Umspannwerk, die es nicht anbindet. Ohne Angabe: 20, und mit Gräben keiner.</translation>
  </message>
  <message>
    <source>Cable spacing (m)</source>
    <translation>Kabelabstand (m)</translation>
  </message>
  <message>
    <source>The distance between cables that pass one corner or gap side by side. With derating: between two trenches.</source>
    <translation>Der Abstand zwischen Kabeln, die eine Ecke oder Lücke nebeneinander passieren. Mit Minderungsfaktoren: zwischen zwei Gräben.</translation>
  </message>
  <message>
    <source>Straight cables only</source>
    <translation>Nur gerade Kabel</translation>
  </message>
  <message>
    <source>No bends, except around the border and obstacles. The ground is then only priced.</source>
    <translation>Keine Knicke, außer um Gebietsgrenze und Hindernisse. Das Gelände wird dann nur berechnet.</translation>
  </message>
  <message>
    <source>Allow crossings</source>
    <translation>Kreuzungen erlauben</translation>
  </message>
  <message>
    <source>Drops the rules on crossings and clearance.</source>
    <translation>Hebt die Regeln zu Kreuzungen und Sicherheitsabstand auf.</translation>
  </message>
  <message>
    <source>Cables that cross cannot keep a separation. Drop one of the two.</source>
    <translation>Kabel, die sich kreuzen, können keinen Trassenabstand halten. Lassen Sie eines von beiden weg.</translation>
  </message>
  <message>
    <source>Effort</source>
    <translation>Aufwand</translation>
  </message>
  <message>
    <source>How much work auto does. For 100 turbines on two cores: quick takes about 0.1 s, normal a few seconds, thorough about half a minute.</source>
    <translation>Wie viel Arbeit auto leistet. Für 100 Anlagen auf zwei Kernen: quick braucht etwa 0,1 s, normal wenige Sekunden, thorough etwa eine halbe Minute.</translation>
  </message>
  <message>
    <source>Nearest neighbours</source>
    <translation>Nächste Nachbarn</translation>
  </message>
  <message>
    <source>Each node gets candidate links to this many neighbours; 0 links all nodes. If not given: 6 for the thesis's methods, 10 to 20 for auto.</source>
    <translation>Jeder Knoten erhält mögliche Verbindungen zu so vielen Nachbarn; 0 verbindet alle Knoten. Ohne Angabe: 6 für die Verfahren der Bachelorarbeit, 10 bis 20 für auto.</translation>
  </message>
  <message>
    <source>Detour factor for extra links</source>
    <translation>Umwegfaktor für zusätzliche Verbindungen</translation>
  </message>
  <message>
    <source>Two neighbours of a node get a candidate link if the way through that node is more than this many times as long. If not given: 1.1 for the thesis's methods.</source>
    <translation>Zwei Nachbarn eines Knotens erhalten eine mögliche Verbindung, wenn der Weg über diesen Knoten um mehr als diesen Faktor länger ist. Ohne Angabe: 1,1 für die Verfahren der Bachelorarbeit.</translation>
  </message>
  <message>
    <source>Time limit (s)</source>
    <translation>Zeitlimit (s)</translation>
  </message>
  <message>
    <source>Returns the best layout so far after this many seconds. A proof shares them.</source>
    <translation>Liefert nach so vielen Sekunden das bis dahin beste Netz. Ein Beweis zählt dabei mit.</translation>
  </message>
  <message>
    <source>Without a time limit, one seed gives one result, whatever the number of threads.</source>
    <translation>Ohne Zeitlimit ergibt ein Startwert immer dasselbe Ergebnis, unabhängig von der Zahl der Threads.</translation>
  </message>
  <message>
    <source>Threads</source>
    <translation>Threads</translation>
  </message>
  <message>
    <source>The number of cores to use; 0 uses all.</source>
    <translation>Die Zahl der verwendeten Kerne; 0 verwendet alle.</translation>
  </message>
  <message>
    <source>Start of a mover</source>
    <translation>Ausgangslösung eines Movers</translation>
  </message>
  <message>
    <source>The layout that a mover improves. Other methods ignore it.</source>
    <translation>Das Netz, das ein Mover verbessert. Andere Verfahren ignorieren es.</translation>
  </message>
  <message>
    <source>A TOML file with any options, as an earlier run has saved it. What you give beside it overrides it; in a model, that is what differs from its default.</source>
    <translation>Eine TOML-Datei mit beliebigen Optionen, wie ein früherer Lauf sie gespeichert hat. Was Sie daneben angeben, hat Vorrang; in einem Modell ist das, was von seiner Vorgabe abweicht.</translation>
  </message>
  <message>
    <source>Price of a trench (per m)</source>
    <translation>Preis eines Grabens (je m)</translation>
  </message>
  <message>
    <source>For a farm on land. Cables then share trenches, and may meet and cross. The cable table's prices must be without the digging.</source>
    <translation>Für einen Park an Land. Kabel teilen sich dann Gräben und dürfen sich treffen und kreuzen. Die Preise der Kabeltabelle dürfen den Tiefbau nicht enthalten.</translation>
  </message>
  <message>
    <source>Lines along which a trench has its own price. Several layers may be given.</source>
    <translation>Linien, an denen ein Graben seinen eigenen Preis hat. Mehrere Layer sind möglich.</translation>
  </message>
  <message>
    <source>Price of a trench along a road (per m)</source>
    <translation>Preis eines Grabens am Weg (je m)</translation>
  </message>
  <message>
    <source>In place of the price of a trench.</source>
    <translation>Anstelle des Preises eines Grabens.</translation>
  </message>
  <message>
    <source>Derating by the circuits in a trench</source>
    <translation>Minderungsfaktoren nach Systemen im Graben</translation>
  </message>
  <message>
    <source>The factors on a cable's capacity in a trench of 1, 2, 3 ... circuits, such as 1,0.83,0.73. No trench holds more circuits than there are factors.</source>
    <translation>Die Faktoren auf die Belastbarkeit eines Kabels in einem Graben mit 1, 2, 3 ... Systemen, etwa 1;0,83;0,73. In keinem Graben liegen mehr Systeme, als es Faktoren gibt.</translation>
  </message>
  <message>
    <source>These values make {count:,} combinations; the limit is {limit:,}.</source>
    <translation>Diese Werte ergeben {count:,} Kombinationen; die Grenze liegt bei {limit:,}.</translation>
  </message>
  <message>
    <source>Write --vary as NAME=A,B, not as {line!r}.</source>
    <translation>Schreiben Sie --vary als NAME=A,B, nicht als {line!r}.</translation>
  </message>
  <message>
    <source>For example EPSG:25832. An input that names its own CRS keeps it.</source>
    <translation>Zum Beispiel EPSG:25832. Eine Eingabe mit eigenem KBS behält es.</translation>
  </message>
  <message>
    <source>Wind farm</source>
    <translation>Windpark</translation>
  </message>
  <message>
    <source>Its number, if the file has several.</source>
    <translation>Seine Nummer, wenn die Datei mehrere enthält.</translation>
  </message>
  <message>
    <source>Its name or number, if the farm has several.</source>
    <translation>Sein Name oder seine Nummer, wenn der Park mehrere hat.</translation>
  </message>
  <message>
    <source>Unit of the cables' capacity</source>
    <translation>Einheit der Kabelkapazität</translation>
  </message>
  <message>
    <source>Needed only where the values could be in more than one unit.</source>
    <translation>Nur nötig, wenn die Werte in mehr als einer Einheit gemeint sein können.</translation>
  </message>
  <message>
    <source>The solver was built on the Python in {path}, which is gone, as after an upgrade of QGIS. Run 'Set up the solver' (windcable:setup) again.</source>
    <translation>Der Löser baute auf dem Python in {path} auf, das es nicht mehr gibt, etwa nach einem Upgrade von QGIS. Führen Sie 'Löser einrichten' (windcable:setup) erneut aus.</translation>
  </message>
  <message>
    <source>The solver is not set up yet. Run 'Set up the solver' (windcable:setup) once, or name a Python that has its packages in WINDCABLE_PYTHON.</source>
    <translation>Der Löser ist noch nicht eingerichtet. Führen Sie einmal „Löser einrichten“ (windcable:setup) aus, oder nennen Sie in WINDCABLE_PYTHON ein Python mit seinen Paketen.</translation>
  </message>
  <message>
    <source>WINDCABLE_PYTHON names no program: {path}</source>
    <translation>WINDCABLE_PYTHON nennt kein Programm: {path}</translation>
  </message>
  <message>
    <source>windcable will download about 230 MB of Python packages into your QGIS profile, where they take about 1 GB. If this computer has no suitable Python, it also downloads one (60 MB). This takes a few minutes, and leaves QGIS's own Python alone. Continue?</source>
    <translation>windcable lädt etwa 230 MB an Python-Paketen in Ihr QGIS-Profil, wo sie etwa 1 GB belegen. Hat dieser Rechner kein geeignetes Python, wird auch eines geladen (60 MB). Das dauert einige Minuten und lässt das Python von QGIS unberührt. Fortfahren?</translation>
  </message>
  <message>
    <source>{task}: the status bar shows the progress.</source>
    <translation>{task}: Die Statusleiste zeigt den Fortschritt.</translation>
  </message>
  <message>
    <source>windcable panel</source>
    <translation>windcable-Bedienfeld</translation>
  </message>
  <message>
    <source>Load example farm</source>
    <translation>Beispielpark laden</translation>
  </message>
  <message>
    <source>Load onshore example farm</source>
    <translation>Beispielpark an Land laden</translation>
  </message>
  <message>
    <source>The solver is ready.</source>
    <translation>Der Löser ist bereit.</translation>
  </message>
  <message>
    <source>The set-up has failed. The last lines say why.</source>
    <translation>Die Einrichtung ist fehlgeschlagen. Die letzten Zeilen nennen den Grund.</translation>
  </message>
  <message>
    <source>Design an offshore farm</source>
    <translation>Windpark auf See entwerfen</translation>
  </message>
  <message>
    <source>Design an onshore farm</source>
    <translation>Windpark an Land entwerfen</translation>
  </message>
  <message>
    <source>Design cable network</source>
    <translation>Kabelnetz entwerfen</translation>
  </message>
  <message>
    <source>Check layout</source>
    <translation>Netz prüfen</translation>
  </message>
  <message>
    <source>Show changes between two layouts</source>
    <translation>Änderungen zwischen zwei Netzen zeigen</translation>
  </message>
  <message>
    <source>Run example model</source>
    <translation>Beispielmodell ausführen</translation>
  </message>
  <message>
    <source>Set up the solver</source>
    <translation>Löser einrichten</translation>
  </message>
  <message>
    <source>Diagnose the set-up</source>
    <translation>Einrichtung untersuchen</translation>
  </message>
  <message>
    <source>The solver needs a set-up before it can run.</source>
    <translation>Der Löser muss vor dem ersten Lauf eingerichtet werden.</translation>
  </message>
  <message>
    <source>No answer within {seconds:g} s.</source>
    <translation>Keine Antwort innerhalb von {seconds:g} s.</translation>
  </message>
  <message>
    <source>It ended with the status {status}.</source>
    <translation>Es endete mit dem Status {status}.</translation>
  </message>
  <message>
    <source>Without the network, the set-up takes a folder of wheels (WHEELS).</source>
    <translation>Ohne Netzwerk nimmt die Einrichtung einen Ordner mit Wheels (WHEELS).</translation>
  </message>
  <message>
    <source>The disk is full. The set-up needs 1.2 GB, in the QGIS profile or in the folder that WINDCABLE_HOME names.</source>
    <translation>Der Datenträger ist voll. Die Einrichtung braucht 1,2 GB, im QGIS-Profil oder in dem Ordner, den WINDCABLE_HOME nennt.</translation>
  </message>
  <message>
    <source>The profile's path is too long for Windows. Name a short folder in the variable WINDCABLE_HOME, or have long paths enabled.</source>
    <translation>Der Pfad des Profils ist für Windows zu lang. Nennen Sie in der Variablen WINDCABLE_HOME einen kurzen Ordner oder lassen Sie lange Pfade aktivieren.</translation>
  </message>
  <message>
    <source>A file does not have the checksum that it must have, and was not used. Download it again; a proxy or a virus scanner may have changed it.</source>
    <translation>Eine Datei hat nicht die verlangte Prüfsumme und wurde nicht verwendet. Laden Sie sie erneut; ein Proxy oder ein Virenscanner kann sie verändert haben.</translation>
  </message>
  <message>
    <source>A file cannot be written. A virus scanner or a policy may lock the profile; WINDCABLE_HOME names another folder.</source>
    <translation>Eine Datei lässt sich nicht schreiben. Ein Virenscanner oder eine Richtlinie sperrt vielleicht das Profil; WINDCABLE_HOME nennt einen anderen Ordner.</translation>
  </message>
  <message>
    <source>The server's certificate is not trusted. If your company inspects connections, add its certificate to the system, or in QGIS under Settings &gt; Options &gt; Authentication.</source>
    <translation>Das Zertifikat des Servers ist nicht vertrauenswürdig. Wenn Ihr Unternehmen Verbindungen prüft, fügen Sie dessen Zertifikat dem System hinzu oder in QGIS unter Einstellungen &gt; Optionen &gt; Authentifizierung.</translation>
  </message>
  <message>
    <source>The proxy does not answer, or refuses. Check its address and login under Settings &gt; Options &gt; Network. pip cannot use SOCKS, or a Windows login (NTLM, Kerberos).</source>
    <translation>Der Proxy antwortet nicht oder lehnt ab. Prüfen Sie Adresse und Anmeldung unter Einstellungen &gt; Optionen &gt; Netzwerk. pip kann weder SOCKS noch eine Windows-Anmeldung (NTLM, Kerberos) nutzen.</translation>
  </message>
  <message>
    <source>The server, or a firewall before it, refuses the download.</source>
    <translation>Der Server oder eine Firewall davor verweigert den Download.</translation>
  </message>
  <message>
    <source>The server cannot be reached. Check the network; if it needs a proxy, enter that under Settings &gt; Options &gt; Network.</source>
    <translation>Der Server ist nicht erreichbar. Prüfen Sie das Netzwerk; braucht es einen Proxy, tragen Sie ihn unter Einstellungen &gt; Optionen &gt; Netzwerk ein.</translation>
  </message>
  <message>
    <source>Versions</source>
    <translation>Versionen</translation>
  </message>
  <message>
    <source>Network</source>
    <translation>Netzwerk</translation>
  </message>
  <message>
    <source>Pythons</source>
    <translation>Python-Installationen</translation>
  </message>
  <message>
    <source>The solver's imports</source>
    <translation>Die Importe des Lösers</translation>
  </message>
  <message>
    <source>A tiny farm</source>
    <translation>Ein winziger Park</translation>
  </message>
  <message>
    <source>The last set-up</source>
    <translation>Die letzte Einrichtung</translation>
  </message>
  <message>
    <source>{path}: {free:.1f} GB free</source>
    <translation>{path}: {free:.1f} GB frei</translation>
  </message>
  <message>
    <source>Certificates in the system's store: {count}</source>
    <translation>Zertifikate im Speicher des Systems: {count}</translation>
  </message>
  <message>
    <source>QGIS names no proxy.</source>
    <translation>QGIS nennt keinen Proxy.</translation>
  </message>
  <message>
    <source>The proxy is {address}.</source>
    <translation>Der Proxy ist {address}.</translation>
  </message>
  <message>
    <source>No Python was found that can run the solver.</source>
    <translation>Es wurde kein Python gefunden, das den Löser ausführen kann.</translation>
  </message>
  <message>
    <source>There is no log.</source>
    <translation>Es gibt kein Protokoll.</translation>
  </message>
  <message>
    <source>The solver works. Total cost: {total_cost:,.0f}</source>
    <translation>Der Löser funktioniert. Gesamtkosten: {total_cost:,.0f}</translation>
  </message>
  <message>
    <source>suitable</source>
    <translation>geeignet</translation>
  </message>
  <message>
    <source>Another set-up is running.</source>
    <translation>Es läuft bereits eine Einrichtung.</translation>
  </message>
  <message>
    <source>There are no wheels (.whl) in {path}.</source>
    <translation>In {path} liegen keine Wheels (.whl).</translation>
  </message>
  <message>
    <source>Creating an environment with {python}.</source>
    <translation>Lege mit {python} eine Umgebung an.</translation>
  </message>
  <message>
    <source>Installing the solver's packages.</source>
    <translation>Installiere die Pakete des Lösers.</translation>
  </message>
  <message>
    <source>Run the set-up again, and allow it to download one (FETCH_PYTHON).</source>
    <translation>Starten Sie die Einrichtung erneut und erlauben Sie ihr, eines zu laden (FETCH_PYTHON).</translation>
  </message>
  <message>
    <source>The packages do not load in it. {reason}</source>
    <translation>Die Pakete lassen sich darin nicht laden. {reason}</translation>
  </message>
  <message>
    <source>The manual's page Install says which Python and which wheels are needed.</source>
    <translation>Die Seite Install des Handbuchs sagt, welches Python und welche Wheels nötig sind.</translation>
  </message>
  <message>
    <source>It is Python 3.{minor}, and the folder has the wheels for {versions}.</source>
    <translation>Es ist Python 3.{minor}, und der Ordner enthält die Wheels für {versions}.</translation>
  </message>
  <message>
    <source>The index has no wheel of {package} for it.</source>
    <translation>Der Paketindex hat dafür kein Wheel von {package}.</translation>
  </message>
  <message>
    <source>The packages could not be installed.</source>
    <translation>Die Pakete konnten nicht installiert werden.</translation>
  </message>
  <message>
    <source>The folder has no wheel of {package} for it.</source>
    <translation>Der Ordner enthält dafür kein Wheel von {package}.</translation>
  </message>
  <message>
    <source>The system may be too old, or a mirror not current.</source>
    <translation>Vielleicht ist das System zu alt oder ein Spiegelserver nicht aktuell.</translation>
  </message>
  <message>
    <source>A mirror or a firewall may withhold the package.</source>
    <translation>Vielleicht hält ein Spiegelserver oder eine Firewall das Paket zurück.</translation>
  </message>
  <message>
    <source>It is Python {version}, and the solver needs 3.{oldest} to 3.{newest}.</source>
    <translation>Es ist Python {version}, und der Löser braucht 3.{oldest} bis 3.{newest}.</translation>
  </message>
  <message>
    <source>It is part of a signed macOS program, and loads no other packages.</source>
    <translation>Es gehört zu einem signierten macOS-Programm und lädt keine fremden Pakete.</translation>
  </message>
  <message>
    <source>It does not run. {reason}</source>
    <translation>Es läuft nicht. {reason}</translation>
  </message>
  <message>
    <source>The packages have no wheels for this build: {system}.</source>
    <translation>Die Pakete haben keine Wheels für diese Variante: {system}.</translation>
  </message>
  <message>
    <source>No Python could be downloaded. You can also install Python 3.13 from python.org.</source>
    <translation>Es konnte kein Python geladen werden. Sie können auch Python 3.13 von python.org installieren.</translation>
  </message>
  <message>
    <source>Downloading a Python for the solver.</source>
    <translation>Ein Python für den Löser wird geladen.</translation>
  </message>
  <message>
    <source>This computer has no pip to name a package index. Name one in PIP_INDEX_URL.</source>
    <translation>Dieser Rechner hat kein pip, das einen Paketindex nennt. Nennen Sie einen in PIP_INDEX_URL.</translation>
  </message>
  <message>
    <source>The index has no wheel of uv for this computer.</source>
    <translation>Der Paketindex hat für diesen Rechner kein Wheel von uv.</translation>
  </message>
  <message>
    <source>It has no pip. On Linux, install the package python3-venv (Debian, Ubuntu) or python3-pip.</source>
    <translation>Es hat kein pip. Installieren Sie unter Linux das Paket python3-venv (Debian, Ubuntu) oder python3-pip.</translation>
  </message>
  <message>
    <source>An environment made with it does not work. {reason}</source>
    <translation>Eine damit erstellte Umgebung funktioniert nicht. {reason}</translation>
  </message>
  <message>
    <source>Cables</source>
    <translation>Kabel</translation>
  </message>
  <message>
    <source>Copy</source>
    <translation>Kopieren</translation>
  </message>
  <message>
    <source>Each combination of these values becomes a variant. An empty value leaves its option out. All else is as in the tab Farm.</source>
    <translation>Jede Kombination dieser Werte wird eine Variante. Ein leerer Wert lässt seine Option weg. Alles andere gilt wie im Reiter Windpark.</translation>
  </message>
  <message>
    <source>Choose an option</source>
    <translation>Wählen Sie eine Option</translation>
  </message>
  <message>
    <source>One more value</source>
    <translation>Weiterer Wert</translation>
  </message>
  <message>
    <source>One more option</source>
    <translation>Weitere Option</translation>
  </message>
  <message>
    <source>A project holds {limit} variants. Delete some.</source>
    <translation>Ein Projekt fasst {limit} Varianten. Löschen Sie einige.</translation>
  </message>
  <message>
    <source>Compare</source>
    <translation>Vergleichen</translation>
  </message>
  <message>
    <source>Price the cables</source>
    <translation>Kabel bewerten</translation>
  </message>
  <message>
    <source>Follow the nodes</source>
    <translation>Den Knoten folgen</translation>
  </message>
  <message>
    <source>It is read-only.</source>
    <translation>Er ist schreibgeschützt.</translation>
  </message>
  <message>
    <source>Click a turbine, and then the node that its cable should go to.</source>
    <translation>Klicken Sie auf eine Anlage und dann auf den Knoten, zu dem ihr Kabel führen soll.</translation>
  </message>
  <message>
    <source>Click a turbine or a substation, and then its new place. Its cables follow.</source>
    <translation>Klicken Sie auf eine Anlage oder ein Umspannwerk und dann auf den neuen Ort. Die Kabel folgen.</translation>
  </message>
  <message>
    <source>Takes back the last edit of the cables or the nodes.</source>
    <translation>Nimmt die letzte Änderung der Kabel oder der Knoten zurück.</translation>
  </message>
  <message>
    <source>Writes the edited cables and the moved nodes into their files.</source>
    <translation>Schreibt die geänderten Kabel und die verschobenen Knoten in ihre Dateien.</translation>
  </message>
  <message>
    <source>Marks the selected cables to stay as they are. A second time removes the mark.</source>
    <translation>Legt fest, dass die gewählten Kabel bleiben, wie sie sind. Ein zweites Mal hebt das auf.</translation>
  </message>
  <message>
    <source>Marks the selected links to be left out. A second time removes the mark.</source>
    <translation>Legt fest, dass die gewählten Verbindungen entfallen. Ein zweites Mal hebt das auf.</translation>
  </message>
  <message>
    <source>Designs a new variant around the marked links, with the options of the tab Farm.</source>
    <translation>Entwirft eine neue Variante um die markierten Verbindungen herum, mit den Optionen des Reiters „Windpark“.</translation>
  </message>
  <message>
    <source>Edit the cables, and the total follows.</source>
    <translation>Bearbeiten Sie die Kabel, und die Kosten folgen.</translation>
  </message>
  <message>
    <source>Edit</source>
    <translation>Bearbeiten</translation>
  </message>
  <message>
    <source>Reconnect</source>
    <translation>Umhängen</translation>
  </message>
  <message>
    <source>Move</source>
    <translation>Versetzen</translation>
  </message>
  <message>
    <source>Undo</source>
    <translation>Zurück</translation>
  </message>
  <message>
    <source>Save edits</source>
    <translation>Speichern</translation>
  </message>
  <message>
    <source>Design the rest</source>
    <translation>Rest entwerfen</translation>
  </message>
  <message>
    <source>Total cost {cost}</source>
    <translation>Gesamtkosten {cost}</translation>
  </message>
  <message>
    <source>Last change: {change}</source>
    <translation>Letzte Änderung: {change}</translation>
  </message>
  <message>
    <source>Since it was saved: {change}</source>
    <translation>Seit dem Speichern: {change}</translation>
  </message>
  <message>
    <source>Keep</source>
    <translation>Festhalten</translation>
  </message>
  <message>
    <source>Forbid</source>
    <translation>Verbieten</translation>
  </message>
  <message>
    <source>Design a variant, or choose one in the table.</source>
    <translation>Entwerfen Sie eine Variante, oder wählen Sie eine in der Tabelle.</translation>
  </message>
  <message>
    <source>No rule is broken.</source>
    <translation>Keine Regel ist verletzt.</translation>
  </message>
  <message>
    <source>No total</source>
    <translation>Keine Gesamtkosten</translation>
  </message>
  <message>
    <source>Pricing…</source>
    <translation>Wird bewertet …</translation>
  </message>
  <message>
    <source>Layers</source>
    <translation>Layer</translation>
  </message>
  <message>
    <source>Editing</source>
    <translation>Bearbeitung</translation>
  </message>
  <message>
    <source>Choose a layer for “{label}”.</source>
    <translation>Wählen Sie einen Layer für „{label}“.</translation>
  </message>
  <message>
    <source>The layer for “{label}” is gone or unavailable. Choose it again in the tab Farm.</source>
    <translation>Der Layer für „{label}“ wurde entfernt oder ist nicht verfügbar. Wählen Sie ihn im Reiter „Windpark“ erneut.</translation>
  </message>
  <message>
    <source>A newer windcable has set {name}.</source>
    <translation>Ein neueres windcable hat {name} gesetzt.</translation>
  </message>
  <message>
    <source>Takes all layers and options from a settings file.</source>
    <translation>Übernimmt alle Layer und Optionen aus einer Einstellungsdatei.</translation>
  </message>
  <message>
    <source>Writes them into a file that the dialogs, the command and Python take.</source>
    <translation>Schreibt sie in eine Datei, die die Dialoge, der Befehl und Python annehmen.</translation>
  </message>
  <message>
    <source>Load settings</source>
    <translation>Einstellungen laden</translation>
  </message>
  <message>
    <source>Save settings</source>
    <translation>Einstellungen speichern</translation>
  </message>
  <message>
    <source>Search the options</source>
    <translation>Optionen durchsuchen</translation>
  </message>
  <message>
    <source>{group} ({count} set)</source>
    <translation>{group} ({count} gesetzt)</translation>
  </message>
  <message>
    <source>The saved cables no longer fit the farm or its options. Click the variant's row to have them priced again.</source>
    <translation>Die gespeicherten Kabel passen nicht mehr zum Windpark oder zu seinen Optionen. Klicken Sie auf die Zeile der Variante, um sie neu zu bewerten.</translation>
  </message>
  <message>
    <source>Reconnect {turbine}</source>
    <translation>{turbine} umhängen</translation>
  </message>
  <message>
    <source>The cables have a filter. Clear it to have them priced.</source>
    <translation>Die Kabel haben einen Filter. Entfernen Sie ihn, damit sie bewertet werden.</translation>
  </message>
  <message>
    <source>{node} is no feature of its own in {layer}.</source>
    <translation>{node} ist in {layer} kein eigenes Objekt.</translation>
  </message>
  <message>
    <source>Move {node}</source>
    <translation>{node} versetzen</translation>
  </message>
  <message>
    <source>Click its new place</source>
    <translation>Klicken Sie auf den neuen Ort</translation>
  </message>
  <message>
    <source>Click a turbine or a substation</source>
    <translation>Klicken Sie auf eine Anlage oder ein Umspannwerk</translation>
  </message>
  <message>
    <source>Click its new neighbour</source>
    <translation>Klicken Sie auf ihren neuen Nachbarn</translation>
  </message>
  <message>
    <source>Click a turbine</source>
    <translation>Klicken Sie auf eine Anlage</translation>
  </message>
  <message>
    <source>Select some cables on the map first, in the layer {layer}.</source>
    <translation>Wählen Sie zuerst einige Kabel auf der Karte, im Layer {layer}.</translation>
  </message>
  <message>
    <source>(removed)</source>
    <translation>(entfernt)</translation>
  </message>
  <message>
    <source>automatic</source>
    <translation>automatisch</translation>
  </message>
  <message>
    <source>Designs a new variant, with the layers and options of the tab Farm.</source>
    <translation>Entwirft eine neue Variante, mit den Layern und Optionen des Reiters „Windpark“.</translation>
  </message>
  <message>
    <source>Designs a variant for each of several values of an option, such as the voltage.</source>
    <translation>Entwirft je eine Variante für mehrere Werte einer Option, etwa der Spannung.</translation>
  </message>
  <message>
    <source>Stops the run. One that proves a gap keeps its best layout so far.</source>
    <translation>Beendet den Lauf. Einer, der eine Lücke beweist, behält sein bisher bestes Netz.</translation>
  </message>
  <message>
    <source>Farm</source>
    <translation>Windpark</translation>
  </message>
  <message>
    <source>Variants</source>
    <translation>Varianten</translation>
  </message>
  <message>
    <source>Design</source>
    <translation>Entwurf</translation>
  </message>
  <message>
    <source>Cancel</source>
    <translation>Abbrechen</translation>
  </message>
  <message>
    <source>Log</source>
    <translation>Protokoll</translation>
  </message>
  <message>
    <source>Shows all messages of the last run.</source>
    <translation>Zeigt alle Meldungen des letzten Laufs.</translation>
  </message>
  <message>
    <source>Help</source>
    <translation>Hilfe</translation>
  </message>
  <message>
    <source>Opens the manual.</source>
    <translation>Öffnet das Handbuch (auf Englisch).</translation>
  </message>
  <message>
    <source>The variants move beside the project when this run ends. Save again then.</source>
    <translation>Die Varianten ziehen neben das Projekt um, sobald dieser Lauf endet. Speichern Sie dann erneut.</translation>
  </message>
  <message>
    <source>A layer of {name} was removed. It now takes the one from the tab Farm.</source>
    <translation>Ein Layer von {name} wurde entfernt. Die Variante verwendet nun den aus dem Reiter „Windpark“.</translation>
  </message>
  <message>
    <source>Makes a sheet with the map, a legend, a scale and the totals.</source>
    <translation>Erstellt ein Blatt mit Karte, Legende, Maßstab und Summen.</translation>
  </message>
  <message>
    <source>Writes the report, the cable schedule and the other documents into a folder.</source>
    <translation>Schreibt den Bericht, die Kabelliste und die übrigen Dokumente in einen Ordner.</translation>
  </message>
  <message>
    <source>{folder} is not empty. The documents of an earlier run there will be replaced. Go on?</source>
    <translation>{folder} ist nicht leer. Die Dokumente eines früheren Laufs werden dort ersetzt. Fortfahren?</translation>
  </message>
  <message>
    <source>Present</source>
    <translation>Darstellen</translation>
  </message>
  <message>
    <source>Print layout</source>
    <translation>Drucklayout</translation>
  </message>
  <message>
    <source>Hand-over folder</source>
    <translation>Übergabeordner</translation>
  </message>
  <message>
    <source>The colours of the cables</source>
    <translation>Die Farben der Kabel</translation>
  </message>
  <message>
    <source>Hand over</source>
    <translation>Übergeben</translation>
  </message>
  <message>
    <source>A newer windcable has saved this project. Update the plugin.</source>
    <translation>Ein neueres windcable hat dieses Projekt gespeichert. Aktualisieren Sie die Erweiterung.</translation>
  </message>
  <message>
    <source>The documents are in {folder}.</source>
    <translation>Die Dokumente liegen in {folder}.</translation>
  </message>
  <message>
    <source>Reading {path}…</source>
    <translation>{path} wird gelesen …</translation>
  </message>
  <message>
    <source>QGIS cannot open {path}, so the settings are not loaded.</source>
    <translation>QGIS kann {path} nicht öffnen, daher werden die Einstellungen nicht geladen.</translation>
  </message>
  <message>
    <source>The panel does not use {names}.</source>
    <translation>Das Bedienfeld verwendet {names} nicht.</translation>
  </message>
  <message>
    <source>The settings are loaded.</source>
    <translation>Die Einstellungen sind geladen.</translation>
  </message>
  <message>
    <source>Written to {path}.</source>
    <translation>Nach {path} geschrieben.</translation>
  </message>
  <message>
    <source>Trenches</source>
    <translation>Gräben</translation>
  </message>
  <message>
    <source>Variant {number}</source>
    <translation>Variante {number}</translation>
  </message>
  <message>
    <source>The cables of {name} are gone from their file.</source>
    <translation>Die Kabel von {name} fehlen in ihrer Datei.</translation>
  </message>
  <message>
    <source>The file of the variants is missing: {path}</source>
    <translation>Die Datei der Varianten fehlt: {path}</translation>
  </message>
  <message>
    <source>Shows the links in which this variant differs from the one it is compared with.</source>
    <translation>Zeigt die Verbindungen, in denen diese Variante von der verglichenen abweicht.</translation>
  </message>
  <message>
    <source>Puts this variant's layers and options into the tab Farm.</source>
    <translation>Übernimmt die Layer und Optionen dieser Variante in den Reiter „Windpark“.</translation>
  </message>
  <message>
    <source>A double click on its name does the same.</source>
    <translation>Ein Doppelklick auf ihren Namen tut dasselbe.</translation>
  </message>
  <message>
    <source>Makes a new variant of the line layer that is chosen in the list of layers, with any unsaved edits. That may be this variant, or a layout from elsewhere.</source>
    <translation>Macht eine neue Variante aus dem Linienlayer, der in der Layerliste gewählt ist, samt ungespeicherten Änderungen. Das kann diese Variante sein oder ein Netz von anderswo.</translation>
  </message>
  <message>
    <source>Show changes</source>
    <translation>Änderungen zeigen</translation>
  </message>
  <message>
    <source>Take options</source>
    <translation>Optionen holen</translation>
  </message>
  <message>
    <source>Rename</source>
    <translation>Umbenennen</translation>
  </message>
  <message>
    <source>Copy layer</source>
    <translation>Layer kopieren</translation>
  </message>
  <message>
    <source>Delete</source>
    <translation>Löschen</translation>
  </message>
  <message>
    <source>Deletes it for good.</source>
    <translation>Löscht sie endgültig.</translation>
  </message>
  <message>
    <source>Name</source>
    <translation>Name</translation>
  </message>
  <message>
    <source>Export</source>
    <translation>Export</translation>
  </message>
  <message>
    <source>Difference</source>
    <translation>Differenz</translation>
  </message>
  <message>
    <source>Italics mean that the variant has unsaved edits.</source>
    <translation>Kursive Schrift bedeutet, dass die Variante ungespeicherte Änderungen hat.</translation>
  </message>
  <message>
    <source>In cost with the export, from the variant that is chosen below.</source>
    <translation>In den Kosten mit Export, gegenüber der unten gewählten Variante.</translation>
  </message>
  <message>
    <source>The length of all cables.</source>
    <translation>Die Länge aller Kabel.</translation>
  </message>
  <message>
    <source>The gap on the cheapest routes that were found. The other holds for any routes.</source>
    <translation>Die Lücke auf den günstigsten gefundenen Trassen. Die andere gilt für beliebige Trassen.</translation>
  </message>
  <message>
    <source>Only if a lower bound was proven, and nothing has changed since.</source>
    <translation>Nur wenn eine untere Schranke bewiesen wurde und sich seither nichts geändert hat.</translation>
  </message>
  <message>
    <source>The number of broken rules.</source>
    <translation>Die Zahl der Regelverstöße.</translation>
  </message>
  <message>
    <source>{name} is no variant. Make one of its lines?</source>
    <translation>{name} ist keine Variante. Aus den Linien eine machen?</translation>
  </message>
  <message>
    <source>on routes</source>
    <translation>auf Trassen</translation>
  </message>
  <message>
    <source>Copy of {name}</source>
    <translation>Kopie von {name}</translation>
  </message>
  <message>
    <source>Delete {name} for good?</source>
    <translation>{name} endgültig löschen?</translation>
  </message>
  <message>
    <source>Compare with</source>
    <translation>Vergleichen mit</translation>
  </message>
  <message>
    <source>The tab Farm now has the options of {name}.</source>
    <translation>Der Reiter „Windpark“ hat jetzt die Optionen von {name}.</translation>
  </message>
  <message>
    <source>Changes from {name}</source>
    <translation>Änderungen gegenüber {name}</translation>
  </message>
  <message>
    <source>Choose a layer of cables in the list of layers first.</source>
    <translation>Wählen Sie zuerst einen Kabellayer in der Layerliste.</translation>
  </message>
  <message>
    <source>The solver's process ended unexpectedly (exit status {status}). The next run starts a new one. If this happens again, run 'Diagnose the set-up' (windcable:diagnose). The solver runs in {python}.</source>
    <translation>Der Prozess des Lösers wurde unerwartet beendet (Status {status}). Der nächste Lauf startet einen neuen. Geschieht das wieder, führen Sie 'Einrichtung untersuchen' (windcable:diagnose) aus. Der Löser läuft in {python}.</translation>
  </message>
  <message>
    <source>Cannot start {python}: {reason}</source>
    <translation>{python} kann nicht gestartet werden: {reason}</translation>
  </message>
  <message>
    <source>Installing Dask, which a cluster needs.</source>
    <translation>Dask wird installiert; ein Cluster braucht es.</translation>
  </message>
  <message>
    <source>Incorrect value for {name}.</source>
    <translation>Ungültiger Wert für {name}.</translation>
  </message>
  <message>
    <source>Design farms from a manifest</source>
    <translation>Parks aus einer Auftragsliste entwerfen</translation>
  </message>
  <message>
    <source>Designs one farm for each row of a table, on all cores or on a Dask cluster. A row that fails does not stop the rest. Run again, it skips the finished rows.</source>
    <translation>Entwirft für jede Zeile einer Tabelle einen Park, auf allen Kernen oder einem Dask-Cluster. Eine fehlgeschlagene Zeile hält die übrigen nicht auf. Ein erneuter Lauf überspringt erledigte Zeilen.</translation>
  </message>
  <message>
    <source>A table with the columns name, turbines, substations, cables and options.</source>
    <translation>Eine Tabelle mit den Spalten name, turbines, substations, cables und options.</translation>
  </message>
  <message>
    <source>Output folder</source>
    <translation>Ausgabeordner</translation>
  </message>
  <message>
    <source>Gets a GeoPackage for each row, and summary.csv.</source>
    <translation>Erhält ein GeoPackage je Zeile und summary.csv.</translation>
  </message>
  <message>
    <source>Judges and prices a layout that was drawn by hand or by another tool, and shows where its faults are.
With the output Priced cables, it makes a full cable layer of an edited layout. Each cable then gets the best type for its load again, and the verdict is on that.
For a layout that windcable has made, leave the turbines empty. All that is empty then comes from the layer's metadata.</source>
    <translation>Prüft und bewertet ein Netz, das von Hand oder mit einem anderen Werkzeug gezeichnet wurde, und zeigt, wo seine Fehler liegen.
Mit der Ausgabe „Bewertete Kabel“ wird aus einem bearbeiteten Netz ein vollständiger Kabellayer. Jedes Kabel erhält dann wieder den besten Typ für seine Last, und das Urteil gilt diesem Netz.
Bei einem Netz von windcable lassen Sie die Anlagen leer. Alles, was leer ist, kommt dann aus den Metadaten des Layers.</translation>
  </message>
  <message>
    <source>Lines in either direction. The fields cable_type and open are used if present.</source>
    <translation>Linien in beliebiger Richtung. Die Felder cable_type und open werden verwendet, falls vorhanden.</translation>
  </message>
  <message>
    <source>A point for each fault, with its kind and a message.</source>
    <translation>Ein Punkt je Fehler, mit Art und Meldung.</translation>
  </message>
  <message>
    <source>The layout with its loads, types, lengths and costs worked out again. Your own fields stay.</source>
    <translation>Das Netz mit neu berechneten Lasten, Typen, Längen und Kosten. Ihre eigenen Felder bleiben erhalten.</translation>
  </message>
  <message>
    <source>Priced cables</source>
    <translation>Bewertete Kabel</translation>
  </message>
  <message>
    <source>Number of faults</source>
    <translation>Zahl der Fehler</translation>
  </message>
  <message>
    <source>Cost with auto</source>
    <translation>Kosten mit auto</translation>
  </message>
  <message>
    <source>Compare methods and options</source>
    <translation>Verfahren und Optionen vergleichen</translation>
  </message>
  <message>
    <source>Runs the chosen methods on one farm, under the same rules. With several topologies, it shows whether a ring pays.
Under Options to vary, give any option several values, with one option on each line, as in voltage_kv=66,132. A layer is given by the path of its file.</source>
    <translation>Führt die gewählten Verfahren für einen Park unter denselben Regeln aus. Mit mehreren Topologien zeigt es, ob sich ein Ring lohnt.
Unter Zu variierende Optionen geben Sie einer Option mehrere Werte, je Zeile eine Option, etwa voltage_kv=66,132. Ein Layer wird durch den Pfad seiner Datei angegeben.</translation>
  </message>
  <message>
    <source>One row for each combination: cost, length, feeders, crossings and time.</source>
    <translation>Eine Zeile je Kombination: Kosten, Länge, Abgänge, Kreuzungen und Zeit.</translation>
  </message>
  <message>
    <source>A bar for each row, which shows the parts of its cost.</source>
    <translation>Ein Balken je Zeile, der die Bestandteile ihrer Kosten zeigt.</translation>
  </message>
  <message>
    <source>Comparison</source>
    <translation>Vergleich</translation>
  </message>
  <message>
    <source>Chart</source>
    <translation>Diagramm</translation>
  </message>
  <message>
    <source>Folder for the layouts</source>
    <translation>Ordner für die Netze</translation>
  </message>
  <message>
    <source>One point for each turbine, in any CRS.</source>
    <translation>Ein Punkt je Anlage, in beliebigem KBS.</translation>
  </message>
  <message>
    <source>One point for each substation.</source>
    <translation>Ein Punkt je Umspannwerk.</translation>
  </message>
  <message>
    <source>One row for each cable type: name, cost_per_m, and capacity (turbines), capacity_mw or ampacity_a. The price is per metre of three-phase circuit, laid; with a price for the trench, without the digging.</source>
    <translation>Eine Zeile je Kabeltyp: Name, Kosten (€/m) und Kapazität (Anlagen), Leistung (MW) oder Strombelastbarkeit (A). Der Preis gilt pro Meter verlegtes Drehstromsystem; mit einem Grabenpreis ohne den Tiefbau.</translation>
  </message>
  <message>
    <source>A point wherever a cable crosses a barrier, with its price and its angle.</source>
    <translation>Ein Punkt, wo immer ein Kabel eine Barriere quert, mit dem Preis und dem Winkel.</translation>
  </message>
  <message>
    <source>A line from each substation to the grid.</source>
    <translation>Eine Linie von jedem Umspannwerk zum Netz.</translation>
  </message>
  <message>
    <source>A line for each stretch of shared trench, with its circuits, length and cost.</source>
    <translation>Eine Linie je Abschnitt eines gemeinsamen Grabens, mit Systemen, Länge und Kosten.</translation>
  </message>
  <message>
    <source>A polygon for each closed sector of a turbine or substation.</source>
    <translation>Ein Polygon für jeden Sperrsektor einer Anlage oder eines Umspannwerks.</translation>
  </message>
  <message>
    <source>A point for each substation that is worth its price, with its feeders and power.</source>
    <translation>Ein Punkt für jedes Umspannwerk, das seinen Preis wert ist, mit seinen Abgängen und seiner Leistung.</translation>
  </message>
  <message>
    <source>One page with the map, the diagram, the totals and the tables. It works offline.</source>
    <translation>Eine Seite mit Karte, Schaltplan, Summen und Tabellen. Sie funktioniert ohne Internet.</translation>
  </message>
  <message>
    <source>A row for each cable, by feeder. Further sheets have the routes and what else is laid.</source>
    <translation>Eine Zeile je Kabel, nach Abgängen. Weitere Blätter enthalten die Trassen und was sonst verlegt wird.</translation>
  </message>
  <message>
    <source>Each feeder with its turbines and cables, to view in a browser or to print.</source>
    <translation>Jeder Abgang mit seinen Anlagen und Kabeln, für den Browser oder zum Drucken.</translation>
  </message>
  <message>
    <source>For a grid study. Needs the voltage, the turbines' ratings and resistances.</source>
    <translation>Für eine Netzstudie. Braucht die Spannung, die Leistungen der Anlagen und Widerstände.</translation>
  </message>
  <message>
    <source>Gets the report, the cable schedule, the single-line diagram, the pandapower network, the settings, the layers, a DXF drawing and the quantities for a tender.</source>
    <translation>Erhält den Bericht, die Kabelliste, den Übersichtsschaltplan, das pandapower-Netz, die Einstellungen, die Layer, eine DXF-Zeichnung und die Mengen für eine Ausschreibung.</translation>
  </message>
  <message>
    <source>This run's inputs and options. Layers that are no files are copied beside it.</source>
    <translation>Die Eingaben und Optionen dieses Laufs. Layer, die keine Dateien sind, werden daneben kopiert.</translation>
  </message>
  <message>
    <source>Save the settings</source>
    <translation>Einstellungen speichern</translation>
  </message>
  <message>
    <source>Report</source>
    <translation>Bericht</translation>
  </message>
  <message>
    <source>Cable schedule</source>
    <translation>Kabelliste</translation>
  </message>
  <message>
    <source>Network for pandapower</source>
    <translation>Netz für pandapower</translation>
  </message>
  <message>
    <source>Cost of the export cables</source>
    <translation>Kosten der Exportkabel</translation>
  </message>
  <message>
    <source>Studies</source>
    <translation>Studien</translation>
  </message>
  <message>
    <source>Set-up</source>
    <translation>Einrichtung</translation>
  </message>
  <message>
    <source>Connects every turbine to a substation at the lowest cost it can find. A link costs its length times the price of the cheapest cable that carries its load.
The result has one line for each turbine, drawn towards the substation, with its cable type, load, length and cost.</source>
    <translation>Verbindet jede Anlage zu den geringsten gefundenen Kosten mit einem Umspannwerk. Eine Verbindung kostet ihre Länge mal den Preis des günstigsten Kabels, das ihre Last trägt.
Das Ergebnis hat eine Linie je Anlage, zum Umspannwerk hin gezeichnet, mit Kabeltyp, Last, Länge und Kosten.</translation>
  </message>
  <message>
    <source>One line for each turbine.</source>
    <translation>Eine Linie je Anlage.</translation>
  </message>
  <message>
    <source>The turbines, each with its substation and feeder.</source>
    <translation>Die Anlagen, jede mit ihrem Umspannwerk und Abgang.</translation>
  </message>
  <message>
    <source>Count, length and cost by cable type.</source>
    <translation>Anzahl, Länge und Kosten nach Kabeltyp.</translation>
  </message>
  <message>
    <source>One row for each feeder.</source>
    <translation>Eine Zeile je Abgang.</translation>
  </message>
  <message>
    <source>Turbines by feeder</source>
    <translation>Anlagen nach Abgang</translation>
  </message>
  <message>
    <source>The output would replace the layer {layer}, which has unsaved edits. Pick another name.</source>
    <translation>Die Ausgabe würde den Layer {layer} ersetzen, der ungespeicherte Änderungen hat. Wählen Sie einen anderen Namen.</translation>
  </message>
  <message>
    <source>To write into {path}, name its input layer: |layername=NAME</source>
    <translation>Um in {path} zu schreiben, benennen Sie den Eingabelayer darin: |layername=NAME</translation>
  </message>
  <message>
    <source>Lists the versions, the Pythons on this computer, the solver's imports and the last set-up's log, and designs a tiny farm. Paste the text into a bug report. It holds paths, but no passwords. Nothing is downloaded or sent.</source>
    <translation>Listet die Versionen, die Python-Installationen dieses Rechners, die Importe des Lösers und das Protokoll der letzten Einrichtung auf und entwirft einen winzigen Park. Fügen Sie den Text in einen Fehlerbericht ein. Er enthält Pfade, aber keine Passwörter. Nichts wird geladen oder gesendet.</translation>
  </message>
  <message>
    <source>Text for a bug report</source>
    <translation>Text für einen Fehlerbericht</translation>
  </message>
  <message>
    <source>The file also sets: {names}.</source>
    <translation>Die Datei setzt außerdem: {names}.</translation>
  </message>
  <message>
    <source>Finds the links that were added, removed, retyped or rerouted. The log has the change in cost, and in length by cable type.
After editing a layout by hand, first make its priced layer with Check layout.</source>
    <translation>Findet die Verbindungen, die hinzugekommen oder entfallen sind oder einen anderen Typ oder eine andere Trasse haben. Das Protokoll nennt die Änderung der Kosten und der Länge je Kabeltyp.
Erzeugen Sie nach einer Bearbeitung von Hand zuerst mit „Netz prüfen“ den bewerteten Layer.</translation>
  </message>
  <message>
    <source>A cable layer, as designed or priced.</source>
    <translation>Ein Kabellayer, entworfen oder bewertet.</translation>
  </message>
  <message>
    <source>A line for each link that differs. The field change says how.</source>
    <translation>Eine Linie für jede Verbindung, die abweicht. Das Feld change sagt, wie.</translation>
  </message>
  <message>
    <source>Changes</source>
    <translation>Änderungen</translation>
  </message>
  <message>
    <source>Change in cost</source>
    <translation>Änderung der Kosten</translation>
  </message>
  <message>
    <source>Change in length (m)</source>
    <translation>Änderung der Länge (m)</translation>
  </message>
  <message>
    <source>Generate random farm</source>
    <translation>Zufälligen Park erzeugen</translation>
  </message>
  <message>
    <source>Makes a random elliptical farm in the North Sea, as in Wenk's thesis.</source>
    <translation>Erzeugt einen zufälligen elliptischen Park in der Nordsee, wie in Wenks Bachelorarbeit.</translation>
  </message>
  <message>
    <source>The new substations, with their capacity in a field.</source>
    <translation>Die neuen Umspannwerke, mit ihrer Kapazität in einem Feld.</translation>
  </message>
  <message>
    <source>The four cable types of the thesis.</source>
    <translation>Die vier Kabeltypen der Bachelorarbeit.</translation>
  </message>
  <message>
    <source>The new turbines.</source>
    <translation>Die neuen Anlagen.</translation>
  </message>
  <message>
    <source>{file} has several layers, and QGIS takes the first, {layer}. Name one with |layername=NAME.</source>
    <translation>{file} hat mehrere Layer, und QGIS nimmt den ersten, {layer}. Nennen Sie einen mit |layername=NAME.</translation>
  </message>
  <message>
    <source>Needed, unless the settings name it.</source>
    <translation>Nötig, wenn es nicht in den Einstellungen steht.</translation>
  </message>
  <message>
    <source>{label}: further layers</source>
    <translation>{label}: weitere Layer</translation>
  </message>
  <message>
    <source>Place substations</source>
    <translation>Umspannwerke platzieren</translation>
  </message>
  <message>
    <source>Proposes positions for substations, or picks them from candidates, so that the cables cost least. With a grid point, the export cable counts too. With 0 new substations and a price for each, it chooses their number too.</source>
    <translation>Schlägt Standorte für Umspannwerke vor oder wählt sie aus Kandidaten, sodass die Kabel am wenigsten kosten. Mit einem Netzanschlusspunkt zählt auch das Exportkabel. Bei 0 neuen Umspannwerken und einem Preis für jedes wird auch ihre Anzahl gewählt.</translation>
  </message>
  <message>
    <source>The fixed and the new substations.</source>
    <translation>Die festen und die neuen Umspannwerke.</translation>
  </message>
  <message>
    <source>{layer} is not read from a file. Export the part that you need as a GeoTIFF.</source>
    <translation>{layer} wird nicht aus einer Datei gelesen. Exportieren Sie den nötigen Ausschnitt als GeoTIFF.</translation>
  </message>
  <message>
    <source>{layer} has no-data values that only QGIS knows of, and they do not count. Export it to put them into the file.</source>
    <translation>{layer} hat Leerwerte, die nur QGIS kennt; sie zählen nicht. Exportieren Sie den Layer, um sie in die Datei zu schreiben.</translation>
  </message>
  <message>
    <source>Downloads the solver's Python packages (about 230 MB) into a private environment in your QGIS profile, and compiles what a plain design needs. The rest is compiled in the background. QGIS's own Python is left alone. If this fails or is cancelled, an earlier environment keeps working.</source>
    <translation>Lädt die Python-Pakete des Lösers (etwa 230 MB) in eine eigene Umgebung in Ihrem QGIS-Profil und kompiliert, was ein einfacher Entwurf braucht. Der Rest wird im Hintergrund kompiliert. Das Python von QGIS bleibt unberührt. Bei einem Fehler oder Abbruch funktioniert eine frühere Umgebung weiter.</translation>
  </message>
  <message>
    <source>Folder of wheels, instead of the network</source>
    <translation>Ordner mit Wheels, statt des Netzwerks</translation>
  </message>
  <message>
    <source>Download a Python if none is suitable</source>
    <translation>Ein Python laden, wenn keines passt</translation>
  </message>
  <message>
    <source>Python to build on</source>
    <translation>Zugrunde liegendes Python</translation>
  </message>
  <message>
    <source>Needed only if the set-up finds no suitable Python by itself.</source>
    <translation>Nur nötig, wenn die Einrichtung selbst kein passendes Python findet.</translation>
  </message>
  <message>
    <source>The manual's page Install says how to fill it on another computer.</source>
    <translation>Die Seite Install des Handbuchs sagt, wie man ihn auf einem anderen Rechner füllt.</translation>
  </message>
  <message>
    <source>About 60 MB, into the QGIS profile. Its checksum is verified.</source>
    <translation>Etwa 60 MB, in das QGIS-Profil. Die Prüfsumme wird kontrolliert.</translation>
  </message>
  <message>
    <source>The solver's Python</source>
    <translation>Python des Lösers</translation>
  </message>
  <message>
    <source>Any further option of Design cable network can stand in a settings file. The hand-over folder gets such a file, which lists them all: copy it, and edit the copy.
The dialog shows the file's values, and what you change here overrides them.</source>
    <translation>Jede weitere Option von „Kabelnetz entwerfen“ kann in einer Einstellungsdatei stehen. Der Übergabeordner erhält eine solche Datei, die alle aufführt: Kopieren Sie sie, und bearbeiten Sie die Kopie.
Der Dialog zeigt die Werte der Datei, und was Sie hier ändern, hat Vorrang.</translation>
  </message>
  <message>
    <source>Connects every turbine to a substation at the lowest cost it can find, with no two cables crossing.</source>
    <translation>Verbindet jede Anlage so günstig wie möglich mit einem Umspannwerk, ohne dass sich zwei Kabel kreuzen.</translation>
  </message>
  <message>
    <source>Connects every turbine to a substation at the lowest cost it can find, in shared trenches that follow the roads where that pays. The two prices of a trench are examples: enter your own. A cable keeps 25 m from every turbine that it does not serve, unless the settings give another clearance. Cables in one trench are derated only if the settings say so.</source>
    <translation>Verbindet jede Anlage so günstig wie möglich mit einem Umspannwerk, in gemeinsamen Gräben, die den Wegen folgen, wo sich das lohnt. Die beiden Grabenpreise sind Beispiele: Tragen Sie Ihre eigenen ein. Ein Kabel hält 25 m Abstand zu jeder Anlage, die es nicht anbindet, wenn die Einstellungen keinen anderen Sicherheitsabstand nennen. Die Belastbarkeit von Kabeln in einem Graben wird nur gemindert, wenn die Einstellungen es sagen.</translation>
  </message>
  <message>
    <source>Cables that share a trench keep their full capacity. To derate them, give a settings file with a line such as derating = [1, 0.83, 0.73].</source>
    <translation>Kabel in einem gemeinsamen Graben behalten ihre volle Belastbarkeit. Um sie zu mindern, geben Sie eine Einstellungsdatei mit einer Zeile wie derating = [1, 0.83, 0.73] an.</translation>
  </message>
  <message>
    <source>Settings file</source>
    <translation>Einstellungsdatei</translation>
  </message>
  <message>
    <source>Site</source>
    <translation>Standort</translation>
  </message>
  <message>
    <source>Ratings</source>
    <translation>Bemessung</translation>
  </message>
  <message>
    <source>Rules</source>
    <translation>Regeln</translation>
  </message>
  <message>
    <source>Installation</source>
    <translation>Verlegung</translation>
  </message>
  <message>
    <source>Steering</source>
    <translation>Vorgaben zum Netz</translation>
  </message>
  <message>
    <source>Further costs</source>
    <translation>Weitere Kosten</translation>
  </message>
  <message>
    <source>Ground</source>
    <translation>Gelände</translation>
  </message>
  <message>
    <source>Search</source>
    <translation>Suche</translation>
  </message>
  <message>
    <source>Reading the inputs</source>
    <translation>Lesen der Eingaben</translation>
  </message>
  <message>
    <source>Writing the results</source>
    <translation>Schreiben der Ergebnisse</translation>
  </message>
  <message>
    <source>point</source>
    <translation>Punkt</translation>
  </message>
  <message>
    <source>comma</source>
    <translation>Komma</translation>
  </message>
  <message>
    <source>heights</source>
    <translation>Höhen</translation>
  </message>
  <message>
    <source>depths</source>
    <translation>Tiefen</translation>
  </message>
  <message>
    <source>branched</source>
    <translation>verzweigt</translation>
  </message>
  <message>
    <source>radial</source>
    <translation>Stränge</translation>
  </message>
  <message>
    <source>ring</source>
    <translation>Ringe</translation>
  </message>
  <message>
    <source>half</source>
    <translation>halb</translation>
  </message>
  <message>
    <source>full</source>
    <translation>voll</translation>
  </message>
  <message>
    <source>quick</source>
    <translation>schnell</translation>
  </message>
  <message>
    <source>normal</source>
    <translation>normal</translation>
  </message>
  <message>
    <source>thorough</source>
    <translation>gründlich</translation>
  </message>
  <message>
    <source>drawn</source>
    <translation>wie gezeichnet</translation>
  </message>
  <message>
    <source>best</source>
    <translation>neu gewählt</translation>
  </message>
  <message>
    <source>star</source>
    <translation>Stern</translation>
  </message>
  <message>
    <source>cmst</source>
    <translation>cmst</translation>
  </message>
  <message>
    <source>cost-mqt</source>
    <translation>cost-mqt</translation>
  </message>
  <message>
    <source>auto</source>
    <translation>automatisch</translation>
  </message>
  <message>
    <source>standard-mover</source>
    <translation>standard-mover</translation>
  </message>
  <message>
    <source>single-mover</source>
    <translation>single-mover</translation>
  </message>
  <message>
    <source>adoption-mover</source>
    <translation>adoption-mover</translation>
  </message>
  <message>
    <source>exact</source>
    <translation>exakt</translation>
  </message>
</context>
</TS>

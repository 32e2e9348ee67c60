using System.Text;

namespace ContinuationKit.Tests;

/// <summary>
/// Damaged input gives a model or an <see cref="InputException"/>, and nothing else. CKIT_FUZZ sets the number of trials.
/// </summary>
public class ReaderFuzzTests
{
    private static readonly string[] Models =
    [
        "par r=1, k=2.5\nnumber c=2\ninit x=1\nnonnegative x\nf(u, v)=u^v/(1+u)\nx' = r*f(x, c)*(1 - conv(gamma(k, .4), x))\n"
            + "aux y=2*x\ndone",
        "p a=1 b=2\n!w=a*b\nforcing 2*pi/w\nu0=0\n%[1..3]\nu[j]' = u[j-1] - [j]*delay(u[j], a + u1) + cos(w*t)\nu[j](0)=t\n%\n"
            + "@ delay=3",
        "par b=2\npopulation rho\nW = total(rho, age*exp(-age))\ndeath(rho) = 1\nbirths(rho) = b*pos(1 - W)*W\n"
            + "rho(0) = exp(-age)",
        "B(t) = conv(shifted(damped(density(s*exp(-s), 0, inf), 1), 2), B) + conv(table(0, 0, 1, 1, 2, 0), `a b`)\n"
            + "`a b`' = \\\n 1",
        "dx/dt = if((x>0)&(y<=1))then(sum(0,1)of(shift(x,i')))else(mod(y, 2))\ny’ = −x²·besselj(0, y) # a note\n\" text",
        "PAR K=1.5×10−3, e=0·5, Δ=2·5\nint x=1\n!k0=K*x\nf(V)=V*v^2²\nv' = e^(−δ·t) + not(x)>1\nx' = f(k)/2×10³\nx(0)=exp(t)\n"
            + "set a {K=1}\nb x-x'\n@ t0=1, K=2, delay=1\n\"init v=1\"\ndone\ninit x=2",
    ];

    private static readonly string[] Tables =
    [
        "age,density\n0.5,0\n1,1.2\n2.1,0\n", "Title, 2019\r\n\"s\";k\r\n0,5;0\r\n\r\n1;1,2\r\n2;0\r\n;",
        "\"\",\"k\",\"s\"\n\"1\",0,1\n\"2\",1,0.5\n\"3\",2,0\n", ",0,1\n0,0.5,0\n1,1,2\n2,2,0", "0,1\n1,2×10⁻¹\n2,1.0D-2",
        "# density lag\n0 1\n2 3\n0 4", "No.\tage (d)\tpdf\n\t[d]\t1/d\n1\t0\t0\n2\t1\t2\n3\t2\t0",
    ];

    private static readonly string[] Pieces =
    [
        .. "( ) () [ ] [j] [1..2] .. , ; = ' \" ` `` \\ % @ ! # - ^ ** & < 0 -1 1e308 1e999 inf t age s x i'".Split(' '),
        "⁻", "²", "𝑥", "\uD835", "\u200B", "\0", "\n", "\r", "\t", " ",
        .. "· × − – 10 ₂ ⁿ ẋ e E T J а \u00AD \v { } / | not done set b".Split(' '),
    ];

    private static int Trials => int.TryParse(Environment.GetEnvironmentVariable("CKIT_FUZZ"), out int trials) ? trials : 4000;

    private static string Damage(string[] samples, Random random)
    {
        string text = samples[random.Next(samples.Length)];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            string donor = samples[random.Next(samples.Length)];
            int at = random.Next(text.Length + 1), from = random.Next(donor.Length);
            string piece = random.Next(4) switch
            {
                0 => "",
                1 => donor.Substring(from, Math.Min(random.Next(30), donor.Length - from)),
                _ => Pieces[random.Next(Pieces.Length)],
            };
            text = text[..at] + piece + text[Math.Min(text.Length, at + random.Next(3) * random.Next(4))..];
        }
        return text;
    }

    private static int Accepted(string[] samples, Action<string, Random> read)
    {
        var random = new Random(8);
        int accepted = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = Damage(samples, random);
            try
            {
                read(text, random);
                accepted++;
            }
            catch (Exception fault) when (fault is not InputException)
            {
                Assert.Fail($"{text}\n{fault}");
            }
            catch (InputException refusal)
            {
                Assert.That(refusal.Message, Does.Not.Contain("\n"), text);
            }
        }
        return accepted;
    }

    [Test]
    public void Damaged_model_text_is_refused_or_gives_a_model_that_can_be_saved()
    {
        int accepted = Accepted(Models, (text, random) =>
        {
            var model = random.Next(2) == 0 ? Model.Parse(text) : Model.ParseSaved(text, "model", null);
            Assert.That(model.Equations.Right.Jacobian.Rows, Is.Ordered);
            string saved = model.ToSavedText();
            Assert.That(() => Model.ParseSaved(saved, "model", null).ToSavedText(), Is.EqualTo(saved));
            Assert.That(model.Warnings, Has.None.Contains("\n"));
        });
        Assert.That(accepted, Is.InRange(Trials / 50, Trials / 2));
    }

    [Test]
    public void A_damaged_table_is_refused_or_gives_rising_lags()
    {
        int accepted = Accepted(Tables, (text, random) =>
        {
            byte[] bytes = (random.Next(2) == 0 ? Encoding.UTF8 : Encoding.Unicode).GetBytes(text);
            if (bytes.Length > 0 && random.Next(4) == 0)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var (lags, densities, _) = TableReader.Read(TextFile.Decode(bytes, "k.csv"), "k.csv");
            Assert.That(lags, Is.Ordered.And.Length.EqualTo(densities.Length));
        });
        Assert.That(accepted, Is.InRange(Trials / 50, Trials * 0.9));
    }
}

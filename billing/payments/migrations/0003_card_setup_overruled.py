from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("payments", "0002_debits_with_the_bank"),
    ]

    operations = [
        migrations.AddField(
            model_name="cardsetup",
            name="is_overruled",
            field=models.BooleanField(db_default=False),
        ),
    ]
